// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailFit.h"

#include <vnl/algo/vnl_levenberg_marquardt.h>
#include <vnl/vnl_least_squares_function.h>

#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

// All fitting is in the units of TailLaw's u: 0 at the median contrast, and 1 at its 90th percentile.

namespace otb::sar
{
namespace
{

constexpr double FittedShare = 0.15;
constexpr double BinWidth = 0.06;
constexpr double FarthestBody = 1.9;
constexpr double FarthestEnd = 20;
constexpr double GreatestExcess = 8;
constexpr int LeastScaleInSteps = 3;

// No law is exact. Allowing each bin this relative error keeps the full bins from outvoting the tail.
constexpr double ModelError = 0.01;

// What tells clutter from targets: a clutter component is common, while the targets are rare and centred far out.
constexpr double LeastClutterWeight = 0.05;
constexpr double GreatestTargetShare = 0.05;
constexpr double BodyDepth = 2e-3;
constexpr double TargetsCentredBeyond = 1e-4;

// In units of chi-squared: the price of a target component, and the least gain of a clutter component.
constexpr double TargetPenalty = 12;
constexpr double LeastComponentGain = 15;
constexpr double LeastComponentGainShare = 0.35;

// For each bin. Chance gives under 1, and a few times that where pixels are correlated.
constexpr double GreatestBodyMisfit = 10;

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
  /** The relative error that each bin is allowed. */
  double modelError = 0;
};

/** A model's unbounded parameters: the bend, and a mean and a log deviation; then three for each further clutter
 * component; then three for the targets, if it has any. */
struct Candidate
{
  std::vector<double> clutter;
  std::vector<double> targets;
  double misfit = 0;
  /** The part of it from the bins that targets cannot reach in numbers. */
  double bodyMisfit = 0;

  vnl_vector<double> Joined() const
  {
    vnl_vector<double> joined(clutter.size() + targets.size());
    std::copy(targets.begin(), targets.end(), std::copy(clutter.begin(), clutter.end(), joined.begin()));
    return joined;
  }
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

/** In decibels, the tail of clutter falls about as fast far out as nearer in, or faster. One that levels off has taken
 * in targets. */
bool KeepsFalling(const TailLaw& law)
{
  const double nearDecade = law.Threshold(1e-2) - law.Threshold(1e-1);
  const double farDecade = (law.Threshold(1e-5) - law.Threshold(1e-2)) / 3;
  return farDecade < 1.15 * nearDecade;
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
      // Targets need not be Gaussian in dB. An excess that their component misses must not pull at the clutter.
      if (u > m_NearestTargets && residuals[bin] > 0)
      {
        residuals[bin] = 2 * std::asinh(residuals[bin] / 2);
      }
    }

    // The bend's prior spans speckle and log-normal clutter. It matters in small images only.
    residuals[binCount] = (law.bend - 0.2) / 0.25;
    for (std::size_t i = 1; i < parameters.size(); ++i)
    {
      residuals[binCount + i] = 0.1 * parameters[i];
    }
  }

private:
  double Residual(double seen, double expected) const
  {
    const double deviance = 2 * ((seen > 0 ? seen * std::log(seen / expected) : 0) - seen + expected);
    return std::copysign(std::sqrt(std::max(deviance, 0.0) / (1 + m_Bins.modelError * m_Bins.modelError * seen)),
                         seen - expected);
  }

  const TailBins& m_Bins;
  std::size_t m_ClutterParameters;
  double m_NearestTargets;
};

/** Searches the models for one set of bins. */
class ModelSearch
{
public:
  /** `guess` tells where the body of the clutter ends, and where targets may lie. */
  ModelSearch(TailBins bins, const TailLaw& guess)
    : m_Bins(std::move(bins)),
      m_NearestTargets(guess.Threshold(TargetsCentredBeyond)),
      m_BodyBins(std::lower_bound(m_Bins.edges.begin(), m_Bins.edges.end(), guess.Threshold(BodyDepth)) -
                 m_Bins.edges.begin())
  {
  }

  Candidate Optimise(Candidate candidate) const
  {
    vnl_vector<double> parameters = candidate.Joined();
    Misfit misfit(m_Bins, candidate.clutter.size(), parameters.size(), m_NearestTargets);
    vnl_levenberg_marquardt optimiser(misfit);
    optimiser.set_f_tolerance(1e-5);
    optimiser.set_max_function_evals(static_cast<int>(60 * parameters.size()));
    optimiser.set_epsilon_function(1e-12);
    optimiser.minimize_without_gradient(parameters);
    std::copy_n(parameters.begin(), candidate.clutter.size(), candidate.clutter.begin());
    std::copy_n(parameters.begin() + candidate.clutter.size(), candidate.targets.size(), candidate.targets.begin());
    candidate = Evaluate(candidate);
    if (!KeepsFalling(ClutterLaw(candidate)))
    {
      candidate.misfit = std::numeric_limits<double>::infinity();
    }
    return candidate;
  }

  Candidate Best(const std::vector<double>& oneComponent, int components) const
  {
    Candidate best = WithOrWithoutTargets(oneComponent);
    std::vector<double> grown = best.clutter;
    for (int count = 2; count <= components && best.bodyMisfit > LeastComponentGain; ++count)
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
      // A gain in the far tail alone would come from the targets.
      if (richer->misfit < (1 - LeastComponentGainShare) * best.misfit &&
          richer->bodyMisfit < best.bodyMisfit - LeastComponentGain)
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

  /** For a narrow, a middling and a wide target component, the share and place that suit this clutter best. From
   * further off, the optimiser's first steps would bend the clutter towards the targets. */
  std::vector<Start> TargetStarts(const std::vector<double>& clutter) const
  {
    std::vector<Start> starts;
    for (const double width : {-3.0, -1.8, -0.5})
    {
      std::pair<double, Start> best{std::numeric_limits<double>::infinity(), {}};
      for (const double share : {-7.0, -5.0, -3.5, -2.0})
      {
        for (const double place : {-4.5, -3.0, -2.3, -1.5})
        {
          const Start start{share, place, width};
          best = std::min(best, {Evaluate({clutter, {start.begin(), start.end()}}).misfit, start});
        }
      }
      starts.push_back(best.second);
    }
    return starts;
  }

  Candidate Evaluate(Candidate candidate) const
  {
    const vnl_vector<double> parameters = candidate.Joined();
    Misfit misfit(m_Bins, candidate.clutter.size(), parameters.size(), m_NearestTargets);
    vnl_vector<double> residuals(misfit.get_number_of_residuals());
    misfit.f(parameters, residuals);
    candidate.misfit = residuals.squared_magnitude() + (candidate.targets.empty() ? 0 : TargetPenalty);
    candidate.bodyMisfit = residuals.extract(m_BodyBins).squared_magnitude();
    return candidate;
  }

  Candidate WithOrWithoutTargets(const std::vector<double>& clutter) const
  {
    const Candidate without = Optimise({clutter, {}});
    Candidate best = without;
    for (const Start& start : TargetStarts(clutter))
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
  std::size_t m_BodyBins;
};

/** Drops the bins from where the pixels outnumber the clutter that `law` expects many times over. They hold targets
 * alone, in a shape that would only strain the model. */
TailBins EndAtExcess(TailBins bins, const TailLaw& law)
{
  constexpr std::size_t span = 4;
  const auto survival = [&](std::size_t bin) { return std::exp(law.LogSurvival(bins.edges[bin])); };
  for (std::size_t last = span; last < bins.counts.size(); ++last)
  {
    const double seen = std::accumulate(&bins.counts[last - span] + 1, &bins.counts[last] + 1, 0.0);
    if (seen > GreatestExcess * (bins.total * (survival(last - span) - survival(last)) + 1))
    {
      bins.counts.resize(last + 1);
      bins.edges.resize(last + 1);
    }
  }
  return bins;
}

} // namespace

std::optional<TailFit> FitTail(const DecibelHistogram& contrasts, int components, double roundingStep)
{
  const int centre = contrasts.QuantileOfNonZero(0.5);
  const int scale = contrasts.QuantileOfNonZero(0.9) - centre;
  if (scale < LeastScaleInSteps)
  {
    return std::nullopt;
  }
  const int first = contrasts.QuantileOfNonZero(1 - FittedShare);
  const int step = std::max(1, static_cast<int>(std::lround(BinWidth * scale)));
  // Rounding leaves stairs in the histogram, which the law is not to follow.
  const double coarseness = roundingStep * StepsPerDecibel / scale;
  const auto toUnits = [&](int value) { return static_cast<double>(value - centre) / scale; };
  const auto binsUpTo = [&](double end)
  {
    TailBins bins{{toUnits(first)},
                  {static_cast<double>(contrasts.Count(FixedZero, first))},
                  static_cast<double>(contrasts.Total()),
                  ModelError + coarseness * coarseness};
    for (int edge = first + step; toUnits(edge) <= std::clamp(end, 1.5, FarthestEnd); edge += step)
    {
      bins.edges.push_back(toUnits(edge));
      bins.counts.push_back(static_cast<double>(contrasts.Count(edge - step, edge)));
    }
    return bins;
  };

  // A first fit, which stops short of the targets, tells how far to go. The 98th percentile of clutter is within
  // FarthestBody; if it lies beyond, it is that of crowded targets.
  const Candidate speckle{{0.15, 0, -0.05}, {}};
  const TailBins body = binsUpTo(std::min(toUnits(contrasts.QuantileOfNonZero(0.98)), FarthestBody));
  const Candidate rough = ModelSearch(body, ClutterLaw(speckle)).Optimise(speckle);
  TailLaw law = ClutterLaw(rough);
  bool followsTail = false;
  std::size_t previousBins = 0;
  for (int round = 0; round < 3; ++round)
  {
    const TailBins bins = EndAtExcess(binsUpTo(law.Threshold(TailFitDepth)), law);
    if (std::exchange(previousBins, bins.counts.size()) == bins.counts.size())
    {
      break;
    }
    const Candidate best = ModelSearch(bins, law).Best(rough.clutter, components);
    if (std::isfinite(best.misfit))
    {
      law = ClutterLaw(best);
      followsTail = best.bodyMisfit < GreatestBodyMisfit * static_cast<double>(bins.counts.size());
    }
  }
  law.centre = static_cast<double>(centre) / StepsPerDecibel;
  law.scale = static_cast<double>(scale) / StepsPerDecibel;
  return TailFit{law, contrasts.Total(), followsTail};
}

} // namespace otb::sar
