// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailBins.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{

TailBins::TailBins(const DecibelHistogram& contrasts, const TailUnits& units, double darkest, double modelError,
                   double roundingStep)
  : nonZero(static_cast<double>(contrasts.Count(-FixedLimit, FixedLimit + 1)))
{
  // Beyond u = 1 the bins widen with u, so that a heavy law cannot gain many of them by reaching for far targets.
  constexpr double width = 0.08;
  // G0 of order 2 has one pixel in 1e8 beyond this.
  constexpr double farthest = 8;
  // Dark pixels say less about the bright tail, and the darkest, which lie in shadows and beside edges, next to
  // nothing.
  constexpr double darkError = 0.003;
  constexpr double darkestError = 0.2;
  // Rounding blurs a bin by the square of its step in dB, which shrinks as the amplitude grows.
  const auto roundingError = [&](double u)
  { return std::pow(roundingStep / units.scale, 2) * std::pow(10.0, -std::max(u, 0.0) * units.scale / 10); };
  int previous = -FixedLimit;
  for (double u = darkest; u < farthest;)
  {
    if (const auto edge = static_cast<int>(std::lround((units.centre + u * units.scale) * StepsPerDecibel));
        edge > previous)
    {
      errors.push_back(edges.empty() ? darkestError
                                     : modelError + darkError * std::pow(std::min(u, 0.0), 2) + roundingError(u));
      edges.push_back((static_cast<double>(edge) / StepsPerDecibel - units.centre) / units.scale);
      counts.push_back(static_cast<double>(contrasts.Count(previous, edge)));
      previous = edge;
    }
    u += width * std::max({1.0, u, -2 * u});
  }
}

double TailBins::Expected(std::size_t bin, const std::vector<double>& survivals, double pixels)
{
  return std::max(pixels * ((bin == 0 ? 1 : survivals[bin - 1]) - survivals[bin]), 1e-30);
}

double TailBins::Residual(std::size_t bin, double expected) const
{
  const double seen = counts[bin];
  const double error = errors[bin];
  const double deviance = 2 * ((seen > 0 ? seen * std::log(seen / expected) : 0) - seen + expected);
  return std::copysign(std::sqrt(std::max(deviance, 0.0) / (1 + error * error * seen)), seen - expected);
}

std::size_t TailBins::BinAt(double u) const
{
  return std::lower_bound(edges.begin(), edges.end(), u) - edges.begin();
}

} // namespace otb::sar
