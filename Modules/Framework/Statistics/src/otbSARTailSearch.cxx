// SPDX-License-Identifier: Apache-2.0
//
// The plan: fit the law to the bins below each of several cuts, as truncated statistics do. From each of those fits,
// minimise a misfit in which an excess of pixels has a capped price, and keep the best. Add parameters while the body
// calls for them. Last, stretch the far tail.
#include "otbSARTailSearch.h"

#include "otbSARTailBins.h"

#include <vnl/algo/vnl_levenberg_marquardt.h>
#include <vnl/vnl_least_squares_function.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace otb::sar
{
namespace
{

// docs/calibration.md has the reasons for these. Places are in u, and prices in deviations.
constexpr std::array Cuts{0.6, 1.0, 1.6, 2.6};
constexpr double CoreStart = -0.4;
constexpr double CoreEnd = 0.2;
constexpr double BodyEnd = 1;
constexpr double BrightPrice = 2;
constexpr double DarkPrice = 3;
constexpr double LeastClutterShare = 0.65;
constexpr std::array ModelErrors{0.005, 0.02};
// The body has up to 25 bins, and a law that follows it has a misfit of about 1 for each.
constexpr double GreatestBodyMisfit = 100;
// Three more parameters gain this much by chance in 2 fits out of 1,000.
constexpr double LeastGain = 15;

struct Candidate
{
  TailFamily::Parameters law;
  /** The logarithm of the law's pixels over all non-zero ones. */
  double logWeight = 0;
  double misfit = std::numeric_limits<double>::infinity();
  double bodyMisfit = 0;
};

/** With a `cut`, bins below it count in full, and excess above it is free. Without, excess costs its price. */
class Misfit : public vnl_least_squares_function
{
public:
  Misfit(const TailFamily& family, const TailBins& bins, std::size_t lawParameters, std::optional<double> cut)
    : vnl_least_squares_function(lawParameters + 1, bins.counts.size() + lawParameters + 2, no_gradient),
      m_Family(family),
      m_Bins(bins),
      m_Cut(cut)
  {
  }

  void f(const vnl_vector<double>& parameters, vnl_vector<double>& residuals) override
  {
    if (const TailFamily::Parameters law(parameters.begin() + 1, parameters.end()); law != m_Law)
    {
      m_Law = law;
      m_Survivals = m_Family.Survivals(law, m_Bins.edges);
    }
    const double pixels = m_Bins.nonZero * std::exp(std::clamp(parameters[0], -5.0, 5.0));
    const std::size_t binCount = m_Bins.counts.size();
    for (std::size_t bin = 0; bin < binCount; ++bin)
    {
      residuals[bin] = Priced(m_Bins.Residual(bin, TailBins::Expected(bin, m_Survivals, pixels)), m_Bins.edges[bin]);
    }
    for (std::size_t i = 0; i < m_Law.size(); ++i)
    {
      residuals[binCount + i] = m_Family.Prior(i, m_Law[i]);
    }
    residuals[binCount + m_Law.size()] = m_Family.Contradiction(m_Law);
    // Next to forbidden, but with a slope for the optimiser.
    residuals[binCount + m_Law.size() + 1] = std::max(std::log(LeastClutterShare) - parameters[0], 0.0) / 0.002;
  }

private:
  double Priced(double residual, double u) const
  {
    if (u > m_Family.Brightest())
    {
      return 0;
    }
    if (residual <= 0 || (u > CoreStart && u < m_Cut.value_or(CoreEnd)))
    {
      return residual;
    }
    const double price = u < 0 ? DarkPrice : BrightPrice;
    return m_Cut && u > 0 ? 0 : price * std::tanh(residual / price);
  }

  const TailFamily& m_Family;
  const TailBins& m_Bins;
  std::optional<double> m_Cut;
  TailFamily::Parameters m_Law;
  std::vector<double> m_Survivals;
};

Candidate Optimise(const TailFamily& family, const TailBins& bins, const Candidate& start, std::optional<double> cut)
{
  vnl_vector<double> parameters(start.law.size() + 1, start.logWeight);
  std::copy(start.law.begin(), start.law.end(), parameters.begin() + 1);
  Misfit misfit(family, bins, start.law.size(), cut);
  vnl_levenberg_marquardt optimiser(misfit);
  optimiser.set_f_tolerance(1e-6);
  optimiser.set_max_function_evals(static_cast<int>(40 * parameters.size()));
  optimiser.set_epsilon_function(1e-12);
  optimiser.minimize_without_gradient(parameters);

  vnl_vector<double> residuals(misfit.get_number_of_residuals());
  misfit.f(parameters, residuals);
  return {{parameters.begin() + 1, parameters.end()},
          parameters[0],
          residuals.squared_magnitude(),
          residuals.extract(bins.BinAt(BodyEnd)).squared_magnitude()};
}

Candidate BestFrom(const TailFamily& family, const TailBins& bins, const std::vector<TailFamily::Parameters>& starts,
                   double logWeight, const Threads& threads)
{
  std::vector<Candidate> trials(starts.size() * Cuts.size());
  threads.ForEach(static_cast<Index>(trials.size()),
                  [&](std::size_t index)
                  {
                    const Candidate start{starts[index / Cuts.size()], logWeight};
                    trials[index] =
                        Optimise(family, bins, Optimise(family, bins, start, Cuts[index % Cuts.size()]), std::nullopt);
                  });
  Candidate best{starts.at(0), logWeight};
  for (const Candidate& trial : trials)
  {
    // In a tie the earlier start, which is the plainer law, stands.
    best = trial.misfit < best.misfit - 0.5 ? trial : best;
  }
  return best;
}

/** A richer law must halve the misfit of the body, or it would be taken for the sake of targets. */
Candidate BestLaw(const TailFamily& family, const TailBins& bins, const Threads& threads)
{
  Candidate best = BestFrom(family, bins, family.Starts(), -0.02, threads);
  for (auto starts = family.Richer(best.law); !starts.empty() && best.bodyMisfit > LeastGain;
       starts = family.Richer(best.law))
  {
    const Candidate richer = BestFrom(family, bins, starts, best.logWeight, threads);
    if (richer.misfit > best.misfit - LeastGain ||
        richer.bodyMisfit > std::min(best.bodyMisfit - LeastGain, best.bodyMisfit / 2))
    {
      break;
    }
    best = richer;
  }
  return best;
}

} // namespace

std::optional<TailUnits> TailUnits::Of(const DecibelHistogram& contrasts)
{
  // Under the usual laws, 98 % or more of the clutter lies below this u.
  constexpr double cut = 1.85;
  constexpr int leastScaleInSteps = 3;
  const auto nonZero = static_cast<double>(contrasts.Count(-FixedLimit, FixedLimit + 1));
  if (nonZero == 0)
  {
    return std::nullopt;
  }
  // The scale starts from the dark flank, too small, and grows until it meets the targets.
  int centre = contrasts.QuantileOfNonZero(0.5);
  int scale = centre - contrasts.QuantileOfNonZero(0.25);
  double kept = nonZero;
  for (int round = 0; round < 6; ++round)
  {
    kept = static_cast<double>(contrasts.Count(-FixedLimit, centre + static_cast<int>(cut * scale) + 1));
    centre = contrasts.QuantileOfNonZero(0.5 * kept / nonZero);
    scale = contrasts.QuantileOfNonZero(0.9 * kept / nonZero) - centre;
  }
  if (scale < leastScaleInSteps)
  {
    return std::nullopt;
  }
  return TailUnits{static_cast<double>(centre) / StepsPerDecibel, static_cast<double>(scale) / StepsPerDecibel,
                   kept / (kept + static_cast<double>(contrasts.Total()) - nonZero)};
}

FoundTail SearchTail(const DecibelHistogram& contrasts, const TailUnits& units, const TailFamily& family,
                     double roundingStep, const Threads& threads)
{
  // A law that cannot follow the body would slip under it, so it is tried again with more leeway.
  TailBins bins(contrasts, units, family.Darkest(), ModelErrors[0], roundingStep);
  Candidate best = BestLaw(family, bins, threads);
  if (best.bodyMisfit > GreatestBodyMisfit)
  {
    bins = {contrasts, units, family.Darkest(), ModelErrors[1], roundingStep};
    best = BestLaw(family, bins, threads);
  }

  const std::vector<double> survivals = family.Survivals(best.law, bins.edges);
  const double pixels = bins.nonZero * std::exp(best.logWeight);
  const auto middle = static_cast<std::ptrdiff_t>(bins.BinAt(0));
  const double brighter = bins.nonZero - std::accumulate(bins.counts.begin(), bins.counts.begin() + middle + 1, 0.0);
  const double targets = std::max(brighter - pixels * survivals[middle], 0.0);
  const auto total = static_cast<double>(contrasts.Total());
  const bool followsBody =
      best.bodyMisfit <= GreatestBodyMisfit && best.logWeight > std::log(1.005 * LeastClutterShare);
  return {best.law, {pixels / (total - targets), followsBody, FindStretch(bins, units, survivals, pixels)}};
}

} // namespace otb::sar
