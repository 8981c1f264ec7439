// SPDX-License-Identifier: Apache-2.0
//
// The plan: bin the upper tail of the histogram, and fit the family to its body, which targets hardly reach. Then, up
// to three times, extend the bins to where that law falls to TailFitDepth, and fit again: with and without a Gaussian
// component for targets, and with richer laws while they clearly gain. Each fit is Levenberg-Marquardt on the bins'
// Poisson deviances. Memory does not depend on the scene.
//
// Places along the tail are in TailUnits. The constants are empirical: they were set on simulated clutter, and the
// tables of Testing/Evaluation show what a change to one does to the rate.
#include "otbSARTailSearch.h"

#include "otbSARSpecialFunctions.h"

#include <vnl/algo/vnl_levenberg_marquardt.h>
#include <vnl/vnl_least_squares_function.h>

#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace otb::sar
{
namespace
{

// Darker pixels say nothing of the tail, and would bend the law to fit themselves.
constexpr double FittedShare = 0.15;
// About 30 bins on the tail of speckle: enough to show its shape, and few enough for a fast fit.
constexpr double BinWidth = 0.06;
// The 98th percentile lies at 1.4 in speckle, and at 1.6 in log-normal clutter.
constexpr double FarthestBody = 1.9;
// Log-normal clutter reaches TailFitDepth at 4. This bounds the bins of a law that has run away.
constexpr double FarthestEnd = 20;
// A law that is a little too light is wrong by less than this factor, so the bins that could correct it are kept.
constexpr double GreatestExcess = 8;
// A histogram that is narrower, in its own steps, has no shape to fit.
constexpr int LeastScaleInSteps = 3;

// No law is exact. Allowing each bin this relative error keeps the full bins from outvoting the tail.
constexpr double ModelError = 0.01;

// What tells targets from clutter: they are rare, and centred beyond the clutter's tail probability of 1e-4. The body,
// which alone may call for a richer law, ends at a tail probability of BodyDepth.
constexpr double GreatestTargetShare = 0.05;
constexpr double BodyDepth = 2e-3;
constexpr double TargetsCentredBeyond = 1e-4;

// In units of chi-squared: the price of a target component, and the least gain of a richer law. Three parameters gain
// these by chance in 0.7 % and 0.2 % of fits. The share guards large samples, in which any small flaw passes that test.
constexpr double TargetPenalty = 12;
constexpr double LeastComponentGain = 15;
constexpr double LeastComponentGainShare = 0.35;

// The misfit for each bin above which the user is warned. Chance gives under 1, and a few times that where pixels are
// correlated.
constexpr double GreatestBodyMisfit = 10;

/** counts[0] is all that lies below edges[0]; counts[i] lies between edges[i - 1] and edges[i]. */
struct TailBins
{
  std::vector<double> edges;
  std::vector<double> counts;
  double total = 0;
  /** The relative error that each bin is allowed. */
  double modelError = 0;
};

/** A law of the clutter; and three parameters for the targets, if there are any. */
struct Candidate
{
  std::vector<double> clutter;
  std::vector<double> targets;
  double misfit = 0;
  /** The part of the misfit from the bins that targets cannot reach in numbers. */
  double bodyMisfit = 0;

  vnl_vector<double> Joined() const
  {
    vnl_vector<double> joined(clutter.size() + targets.size());
    std::copy(targets.begin(), targets.end(), std::copy(clutter.begin(), clutter.end(), joined.begin()));
    return joined;
  }
};

using Start = std::array<double, 3>;

/** The component that takes up the targets, a Gaussian in TailUnits. */
struct Targets
{
  double weight = 0;
  double mean = 0;
  double sigma = 1;
};

/** Poisson deviance residuals of the bins, followed by weak priors that keep every parameter determined. */
class Misfit : public vnl_least_squares_function
{
public:
  Misfit(const TailFamily& family, const TailBins& bins, std::size_t clutterParameters, std::size_t parameters,
         double nearestTargets)
    : vnl_least_squares_function(parameters, bins.counts.size() + parameters + 1, no_gradient),
      m_Family(family),
      m_Bins(bins),
      m_ClutterParameters(clutterParameters),
      m_NearestTargets(nearestTargets)
  {
  }

  void f(const vnl_vector<double>& parameters, vnl_vector<double>& residuals) override
  {
    const TailFamily::Parameters law(parameters.begin(), parameters.begin() + m_ClutterParameters);
    const std::vector<double> clutter = m_Family.Survivals(law, m_Bins.edges);
    Targets targets;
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
      const double survival =
          (1 - targets.weight) * clutter[bin] +
          (targets.weight > 0 ? targets.weight * NormalTail((u - targets.mean) / targets.sigma) : 0);
      residuals[bin] = Residual(m_Bins.counts[bin], std::max((previous - survival) * m_Bins.total, 1e-30));
      previous = survival;
      // Targets need not be Gaussian in dB. An excess that their component misses must not pull at the clutter.
      if (u > m_NearestTargets && residuals[bin] > 0)
      {
        residuals[bin] = 2 * std::asinh(residuals[bin] / 2);
      }
    }

    for (std::size_t i = 0; i < parameters.size(); ++i)
    {
      residuals[binCount + i] = i < m_ClutterParameters ? m_Family.Prior(i, parameters[i]) : 0.1 * parameters[i];
    }
    residuals[binCount + parameters.size()] = m_Family.Contradiction(law);
  }

private:
  double Residual(double seen, double expected) const
  {
    const double deviance = 2 * ((seen > 0 ? seen * std::log(seen / expected) : 0) - seen + expected);
    return std::copysign(std::sqrt(std::max(deviance, 0.0) / (1 + m_Bins.modelError * m_Bins.modelError * seen)),
                         seen - expected);
  }

  const TailFamily& m_Family;
  const TailBins& m_Bins;
  std::size_t m_ClutterParameters;
  double m_NearestTargets;
};

/** Searches the models for one set of bins. */
class ModelSearch
{
public:
  /** `guess` tells where the body of the clutter ends, and where targets may lie. */
  ModelSearch(const TailFamily& family, TailBins bins, const TailFamily::Parameters& guess)
    : m_Family(family),
      m_Bins(std::move(bins)),
      m_NearestTargets(family.Threshold(guess, TargetsCentredBeyond)),
      m_BodyBins(std::lower_bound(m_Bins.edges.begin(), m_Bins.edges.end(), family.Threshold(guess, BodyDepth)) -
                 m_Bins.edges.begin())
  {
  }

  Candidate Optimise(Candidate candidate) const
  {
    vnl_vector<double> parameters = candidate.Joined();
    Misfit misfit(m_Family, m_Bins, candidate.clutter.size(), parameters.size(), m_NearestTargets);
    vnl_levenberg_marquardt optimiser(misfit);
    optimiser.set_f_tolerance(1e-5);
    optimiser.set_max_function_evals(static_cast<int>(60 * parameters.size()));
    optimiser.set_epsilon_function(1e-12);
    optimiser.minimize_without_gradient(parameters);
    std::copy_n(parameters.begin(), candidate.clutter.size(), candidate.clutter.begin());
    std::copy_n(parameters.begin() + candidate.clutter.size(), candidate.targets.size(), candidate.targets.begin());
    candidate = Evaluate(candidate);
    if (!m_Family.IsClutter(candidate.clutter))
    {
      candidate.misfit = std::numeric_limits<double>::infinity();
    }
    return candidate;
  }

  Candidate BestWithoutTargets(const std::vector<TailFamily::Parameters>& starts) const
  {
    std::optional<Candidate> best;
    for (const TailFamily::Parameters& start : starts)
    {
      // A later start must do clearly better, so that the plainest law stands where the data cannot choose.
      const Candidate trial = Optimise({start, {}});
      best = best && best->misfit <= trial.misfit + 2 ? best : trial;
    }
    return *best;
  }

  Candidate Best(const TailFamily::Parameters& simplest) const
  {
    Candidate best = WithOrWithoutTargets(simplest);
    for (auto starts = m_Family.Richer(best.clutter); !starts.empty() && best.bodyMisfit > LeastComponentGain;)
    {
      std::optional<Candidate> richer;
      for (const TailFamily::Parameters& start : starts)
      {
        const Candidate trial = WithOrWithoutTargets(start);
        richer = richer && richer->misfit <= trial.misfit ? richer : trial;
      }
      starts = m_Family.Richer(richer->clutter);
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
    Misfit misfit(m_Family, m_Bins, candidate.clutter.size(), parameters.size(), m_NearestTargets);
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

  const TailFamily& m_Family;
  TailBins m_Bins;
  double m_NearestTargets;
  std::size_t m_BodyBins;
};

/** Drops the bins from where the pixels outnumber the clutter that `law` expects many times over. They hold targets
 * alone, in a shape that would only strain the model. */
TailBins EndAtExcess(TailBins bins, const TailFamily& family, const TailFamily::Parameters& law)
{
  constexpr std::size_t span = 4;
  const std::vector<double> survivals = family.Survivals(law, bins.edges);
  for (std::size_t last = span; last < bins.counts.size(); ++last)
  {
    const double seen = std::accumulate(&bins.counts[last - span] + 1, &bins.counts[last] + 1, 0.0);
    if (seen > GreatestExcess * (bins.total * (survivals[last - span] - survivals[last]) + 1))
    {
      bins.counts.resize(last + 1);
      bins.edges.resize(last + 1);
    }
  }
  return bins;
}

} // namespace

std::optional<TailUnits> TailUnits::Of(const DecibelHistogram& contrasts)
{
  const int centre = contrasts.QuantileOfNonZero(0.5);
  const int scale = contrasts.QuantileOfNonZero(0.9) - centre;
  if (scale < LeastScaleInSteps)
  {
    return std::nullopt;
  }
  return TailUnits{static_cast<double>(centre) / StepsPerDecibel, static_cast<double>(scale) / StepsPerDecibel,
                   static_cast<double>(contrasts.Count(FixedZero + 1, FixedLimit + 1)) /
                       static_cast<double>(contrasts.Total())};
}

FoundTail SearchTail(const DecibelHistogram& contrasts, const TailUnits& units, const TailFamily& family,
                     double roundingStep)
{
  const double centre = units.centre * StepsPerDecibel;
  const double scale = units.scale * StepsPerDecibel;
  const int first = contrasts.QuantileOfNonZero(1 - FittedShare);
  const int step = std::max(1, static_cast<int>(std::lround(BinWidth * scale)));
  // Rounding leaves stairs in the histogram, which the law is not to follow.
  const double coarseness = roundingStep * StepsPerDecibel / scale;
  const auto toUnits = [&](int value) { return (value - centre) / scale; };
  const auto binsUpTo = [&](double end)
  {
    TailBins bins;
    bins.edges = {toUnits(first)};
    bins.counts = {static_cast<double>(contrasts.Count(FixedZero, first))};
    bins.total = static_cast<double>(contrasts.Total());
    bins.modelError = ModelError + coarseness * coarseness;
    for (int edge = first + step; toUnits(edge) <= std::clamp(end, 1.5, FarthestEnd); edge += step)
    {
      bins.edges.push_back(toUnits(edge));
      bins.counts.push_back(static_cast<double>(contrasts.Count(edge - step, edge)));
    }
    return bins;
  };

  // A first fit, which stops short of the targets, tells how far to go. The 98th percentile of clutter is within
  // FarthestBody; if it lies beyond, it is that of crowded targets.
  const std::vector<TailFamily::Parameters> starts = family.Starts();
  const TailBins body = binsUpTo(std::min(toUnits(contrasts.QuantileOfNonZero(0.98)), FarthestBody));
  const Candidate rough = ModelSearch(family, body, starts[0]).BestWithoutTargets(starts);
  FoundTail found{rough.clutter, false};
  std::size_t previousBins = 0;
  for (int round = 0; round < 3; ++round)
  {
    const TailBins bins = EndAtExcess(binsUpTo(family.Threshold(found.law, TailFitDepth)), family, found.law);
    if (std::exchange(previousBins, bins.counts.size()) == bins.counts.size())
    {
      break;
    }
    const Candidate best = ModelSearch(family, bins, found.law).Best(rough.clutter);
    if (std::isfinite(best.misfit))
    {
      found = {best.clutter, best.bodyMisfit < GreatestBodyMisfit * static_cast<double>(bins.counts.size())};
    }
  }
  return found;
}

} // namespace otb::sar
