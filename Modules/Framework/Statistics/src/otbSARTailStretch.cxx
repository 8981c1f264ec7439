// SPDX-License-Identifier: Apache-2.0
//
// The plan: walk up the bins while they keep falling. Where they stop, targets have taken over, and that many of them
// are supposed in each bin before. What else stands clearly above the law is clutter, and the law is read lower to
// match it.
#include "otbSARTailBins.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

// A tail falls at least this share as fast as the law does, which is taken no further out than u = 2.2. The flank of a
// crowd of targets does not.
constexpr double LeastPace = 0.3;
// In a bin with fewer pixels, chance hides the fall.
constexpr double FewestPixels = 10;
// An excess counts from this many deviations on, so that clutter that follows its law is left alone.
constexpr double ClearExcess = 2;
// What is rarer than this and stands above the law is taken for targets.
constexpr double LeastSpikeShare = 1.2e-4;

double WidthOf(const TailBins& bins, std::size_t bin)
{
  return bins.edges[bin] - bins.edges[bin - 1];
}

double DensityOf(const TailBins& bins, std::size_t bin)
{
  return bins.counts[bin] / WidthOf(bins, bin);
}

std::size_t EndOfTail(const TailBins& bins, const std::vector<double>& survivals, std::size_t first)
{
  const auto lawAt = [&](std::size_t bin) { return TailBins::Expected(bin, survivals, 1) / WidthOf(bins, bin); };
  // Two bins at a time keep chance out.
  const auto fallsOn = [&, last = bins.BinAt(2.2)](std::size_t bin)
  {
    const std::size_t near = std::min(bin, last);
    return DensityOf(bins, bin + 1) < DensityOf(bins, bin - 1) * std::pow(lawAt(near + 1) / lawAt(near - 1), LeastPace);
  };
  std::size_t bin = first;
  while (bin + 1 < bins.edges.size() && bins.counts[bin] >= FewestPixels && fallsOn(bin))
  {
    ++bin;
  }
  return bin;
}

/** Interpolates between points whose `from` rise, and is constant beyond them. */
double Interpolate(const std::vector<double>& from, const std::vector<double>& to, double value)
{
  const auto above = std::upper_bound(from.begin(), from.end(), value) - from.begin();
  if (above == 0 || above == static_cast<std::ptrdiff_t>(from.size()))
  {
    return above == 0 ? to.front() : to.back();
  }
  return to[above - 1] + (to[above] - to[above - 1]) * (value - from[above - 1]) / (from[above] - from[above - 1]);
}

} // namespace

double TailStretch::Highest() const
{
  return rises.empty() ? 0 : *std::max_element(rises.begin(), rises.end());
}

double TailStretch::operator()(double contrast) const
{
  return rises.empty() ? contrast : contrast - Interpolate(contrasts, rises, contrast);
}

TailStretch FindStretch(const TailBins& bins, const TailUnits& units, const std::vector<double>& survivals,
                        double pixels)
{
  const auto depthOf = [](double survival) { return -std::log(std::max(survival, 1e-300)); };
  std::vector<double> depths(survivals.size());
  std::transform(survivals.begin(), survivals.end(), depths.begin(), depthOf);
  const std::size_t first = std::max<std::size_t>(bins.BinAt(1.2), 2);
  const std::size_t end = EndOfTail(bins, survivals, first);
  const double targets = std::min(DensityOf(bins, end), DensityOf(bins, std::min(end + 1, bins.edges.size() - 1)));
  std::vector<double> spikes(bins.edges.size());
  for (std::size_t bin = end; bin > first; --bin)
  {
    const double expected = TailBins::Expected(bin, survivals, pixels) + targets * WidthOf(bins, bin);
    spikes[bin - 1] = spikes[bin] + (bins.Residual(bin, expected) > ClearExcess ? bins.counts[bin] - expected : 0);
  }
  if (spikes[first] < LeastSpikeShare * pixels)
  {
    return {};
  }

  const auto riseFor = [&](std::size_t bin, double survival)
  { return units.scale * (bins.edges[bin] - Interpolate(depths, bins.edges, depthOf(survival))); };
  TailStretch stretch{{units.centre}, {0}};
  for (std::size_t bin = first; bin < end; ++bin)
  {
    // The rise is held where the spikes are lost among targets, and given back where the bins return to the law.
    const double seen = std::accumulate(&bins.counts[bin + 1], &bins.counts[end] + 1, 0.0) / pixels + survivals[end];
    const double held = std::min(stretch.rises.back(), riseFor(bin, seen));
    stretch.contrasts.push_back(units.centre + units.scale * bins.edges[bin]);
    stretch.rises.push_back(std::clamp(std::max(riseFor(bin, survivals[bin] + spikes[bin] / pixels), held), 0.0,
                                       TailStretch::GreatestRise));
  }
  return stretch;
}

} // namespace otb::sar
