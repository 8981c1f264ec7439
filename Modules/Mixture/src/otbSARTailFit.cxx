// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailFit.h"

#include <vnl/algo/vnl_levenberg_marquardt.h>
#include <vnl/vnl_least_squares_function.h>

#include <array>
#include <cmath>

// All fitting is in the units of TailLaw's u: 0 at the median contrast, and 1 at its 90th percentile.

namespace otb::sar
{
namespace
{

constexpr double FittedShare = 0.2;
constexpr double BinWidth = 0.06;
constexpr double FarthestEnd = 20;
constexpr int LeastScaleInSteps = 3;

// No law is exact. Allowing each bin this relative error keeps the full bins from outvoting the tail.
constexpr double ModelError = 0.01;

// What tells clutter from targets: a clutter component is common, while the targets are rare and centred far out.
constexpr double LeastClutterWeight = 0.02;
constexpr double GreatestTargetShare = 0.05;
constexpr double TargetsCentredBeyond = 1e-4;

// In units of chi-squared: the price of a target component, and the least gain of a clutter component.
constexpr double TargetPenalty = 12;
constexpr double LeastComponentGain = 20;
constexpr double LeastComponentGainShare = 0.35;

double NormalTail(double z)
{
  return std::erfc(z * M_SQRT1_2) / 2;
}

double Logistic(double t)
{
  return 1 / (1 + std::exp(-t));
}

/** counts[0] is all that lies below edges[0]; counts[i] lies between edges[i - 1] and edges[i]. */
struct TailBins
{
  std::vector<double> edges;
  std::vector<double> counts;
  double total = 0;
};

/** A model's unbounded parameters: the bend, and a mean and a log deviation; then three for each further clutter
 * component; then three for the targets, if it has any. */
struct Candidate
{
  std::vector<double> clutter;
  std::vector<double> targets;
  double misfit = 0;
};

constexpr std::size_t GroupSize = 3;
using Start = std::array<double, GroupSize>;

TailLaw ClutterLaw(const double* parameters, std::size_t count)
{
  TailLaw law;
  law.bend = 1.5 * std::tanh(parameters[0]);
  const double mean = 3 * std::tanh(parameters[1]);
  const double sigma = std::exp(3 * std::tanh(parameters[2]));
  auto& components = law.mixture.components;
  components.push_back({1, mean, sigma});
  double weights = 1;
  for (const double* group = parameters + GroupSize; group < parameters + count; group += GroupSize)
  {
    components.push_back({LeastClutterWeight + (1 - LeastClutterWeight) * Logistic(group[0]),
                          mean + 2 * sigma * std::tanh(group[1]), sigma * std::exp(0.9 * std::tanh(group[2]))});
    weights += components.back().weight;
  }
  for (auto& component : components)
  {
    component.weight /= weights;
  }
  return law;
}

TailLaw ClutterLaw(const Candidate& candidate)
{
  return ClutterLaw(candidate.clutter.data(), candidate.clutter.size());
}

/** Poisson deviance residuals of the bins, followed by weak priors that keep every parameter determined. */
class Misfit : public vnl_least_squares_function
{
public:
  Misfit(const TailBins& bins, std::size_t clutterParameters, std::size_t parameters, double nearestTargets)
    : vnl_least_squares_function(parameters, bins.counts.size() + parameters, no_gradient),
      m_Bins(bins),
      m_ClutterParameters(clutterParameters),
      m_NearestTargets(nearestTargets)
  {
  }

  void f(const vnl_vector<double>& parameters, vnl_vector<double>& residuals) override
  {
    const TailLaw law = ClutterLaw(parameters.data_block(), m_ClutterParameters);
    GaussianMixture::Component targets{0, 0, 1};
    if (parameters.size() > m_ClutterParameters)
    {
      const double* group = parameters.data_block() + m_ClutterParameters;
      targets = {GreatestTargetShare * Logistic(group[0]), m_NearestTargets + 10 * Logistic(group[1]),
                 0.1 + 3 * Logistic(group[2])};
    }

    double previous = 1;
    const std::size_t binCount = m_Bins.counts.size();
    for (std::size_t bin = 0; bin < binCount; ++bin)
    {
      const double u = m_Bins.edges[bin];
      const double y = TailLaw::Transform(u, law.bend);
      double survival = targets.weight > 0 ? targets.weight * NormalTail((u - targets.mean) / targets.sigma) : 0;
      for (const auto& component : law.mixture.components)
      {
        survival += (1 - targets.weight) * component.weight * NormalTail((y - component.mean) / component.sigma);
      }
      residuals[bin] = Residual(m_Bins.counts[bin], std::max((previous - survival) * m_Bins.total, 1e-30));
      previous = survival;
    }

    // The bend's prior spans speckle and log-normal clutter. It matters in small images only.
    residuals[binCount] = (law.bend - 0.2) / 0.25;
    for (std::size_t i = 1; i < parameters.size(); ++i)
    {
      residuals[binCount + i] = 0.1 * parameters[i];
    }
  }

private:
  static double Residual(double seen, double expected)
  {
    const double deviance = 2 * ((seen > 0 ? seen * std::log(seen / expected) : 0) - seen + expected);
    return std::copysign(std::sqrt(std::max(deviance, 0.0) / (1 + ModelError * ModelError * seen)), seen - expected);
  }

  const TailBins& m_Bins;
  std::size_t m_ClutterParameters;
  double m_NearestTargets;
};

/** Searches the models for one set of bins. */
class ModelSearch
{
public:
  ModelSearch(TailBins bins, double nearestTargets) : m_Bins(std::move(bins)), m_NearestTargets(nearestTargets)
  {
  }

  Candidate Optimise(Candidate candidate) const
  {
    std::vector<double> joined = candidate.clutter;
    joined.insert(joined.end(), candidate.targets.begin(), candidate.targets.end());
    vnl_vector<double> parameters(joined.data(), joined.size());
    Misfit misfit(m_Bins, candidate.clutter.size(), joined.size(), m_NearestTargets);
    vnl_levenberg_marquardt optimiser(misfit);
    optimiser.set_f_tolerance(1e-5);
    optimiser.set_max_function_evals(static_cast<int>(60 * joined.size()));
    optimiser.set_epsilon_function(1e-12);
    optimiser.minimize_without_gradient(parameters);

    vnl_vector<double> residuals(misfit.get_number_of_residuals());
    misfit.f(parameters, residuals);
    candidate.misfit = residuals.squared_magnitude() + (candidate.targets.empty() ? 0 : TargetPenalty);
    std::copy_n(parameters.begin(), candidate.clutter.size(), candidate.clutter.begin());
    std::copy_n(parameters.begin() + candidate.clutter.size(), candidate.targets.size(), candidate.targets.begin());
    return candidate;
  }

  Candidate Best(const std::vector<double>& oneComponent, int components) const
  {
    Candidate best = WithOrWithoutTargets(oneComponent);
    std::vector<double> grown = best.clutter;
    for (int count = 2; count <= components && best.misfit > ChanceMisfit(); ++count)
    {
      std::optional<Candidate> richer;
      for (const Start& start : {Start{-2, 0.3, 0.3}, Start{0, -0.2, 0.7}})
      {
        std::vector<double> clutter = grown;
        clutter.insert(clutter.end(), start.begin(), start.end());
        const Candidate trial = WithOrWithoutTargets(clutter);
        richer = richer && richer->misfit <= trial.misfit ? richer : trial;
      }
      grown = richer->clutter;
      if (best.misfit - richer->misfit > std::max(LeastComponentGain, LeastComponentGainShare * best.misfit))
      {
        best = *richer;
      }
    }
    return best;
  }

private:
  double ChanceMisfit() const
  {
    return 1.2 * static_cast<double>(m_Bins.counts.size());
  }

  Candidate WithOrWithoutTargets(const std::vector<double>& clutter) const
  {
    const Candidate without = Optimise({clutter, {}});
    Candidate best = without;
    for (const Start& start : {Start{-4, -2, -1}, Start{-3, -1, 0}, Start{-3, -3.5, -2}})
    {
      const Candidate trial = Optimise({clutter, {start.begin(), start.end()}});
      // Correlated pixels inflate every misfit, and the gain that chance alone can bring with it.
      const bool earned =
          trial.misfit < without.misfit - TargetPenalty * std::max(trial.misfit / ChanceMisfit() - 1, 0.0);
      if (earned && trial.misfit < best.misfit)
      {
        best = trial;
      }
    }
    return best;
  }

  TailBins m_Bins;
  double m_NearestTargets;
};

} // namespace

std::optional<TailFit> FitTail(const DecibelHistogram& contrasts, int components)
{
  const int centre = contrasts.QuantileOfNonZero(0.5);
  const int scale = contrasts.QuantileOfNonZero(0.9) - centre;
  if (scale < LeastScaleInSteps)
  {
    return std::nullopt;
  }
  const int first = contrasts.QuantileOfNonZero(1 - FittedShare);
  const int step = std::max(1, static_cast<int>(std::lround(BinWidth * scale)));
  const auto toUnits = [&](int value) { return static_cast<double>(value - centre) / scale; };
  const auto binsUpTo = [&](double end)
  {
    TailBins bins{{toUnits(first)},
                  {static_cast<double>(contrasts.Count(FixedZero, first))},
                  static_cast<double>(contrasts.Total())};
    for (int edge = first + step; toUnits(edge) <= std::clamp(end, 1.5, FarthestEnd); edge += step)
    {
      bins.edges.push_back(toUnits(edge));
      bins.counts.push_back(static_cast<double>(contrasts.Count(edge - step, edge)));
    }
    return bins;
  };

  // Targets are too rare to bend a fit that stops at the 98th percentile. It tells how far to go.
  const Candidate rough =
      ModelSearch(binsUpTo(toUnits(contrasts.QuantileOfNonZero(0.98))), 0).Optimise({{0.15, 0, -0.05}, {}});
  TailLaw law = ClutterLaw(rough);
  for (int round = 0; round < 2; ++round)
  {
    const ModelSearch search(binsUpTo(law.Threshold(TailFitDepth)), law.Threshold(TargetsCentredBeyond));
    law = ClutterLaw(search.Best(rough.clutter, components));
  }
  law.centre = static_cast<double>(centre) / StepsPerDecibel;
  law.scale = static_cast<double>(scale) / StepsPerDecibel;
  return TailFit{law, contrasts.Total()};
}

} // namespace otb::sar
