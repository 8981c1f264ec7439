// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuietLaw.h"

#include "otbSARSpecialFunctions.h"

#include <algorithm>
#include <numeric>

namespace otb::sar
{

QuietLaw QuietLaw::AboutMode(std::vector<float> values, double deviation)
{
  std::sort(values.begin(), values.end());
  const std::size_t span = values.size() / 3;
  std::size_t first = 0;
  for (std::size_t index = 0; index + span < values.size(); ++index)
  {
    first = values[index + span] - values[index] < values[first + span] - values[first] ? index : first;
  }
  QuietLaw law{values[first + span / 2], deviation};
  for (int round = 0; round < 10; ++round)
  {
    const auto begin = std::lower_bound(values.begin(), values.end(), law.centre - 1.5 * deviation);
    const auto end = std::upper_bound(begin, values.end(), law.centre + 1.5 * deviation);
    law.centre = begin != end ? std::accumulate(begin, end, 0.0) / static_cast<double>(end - begin) : law.centre;
  }
  return law;
}

void QuietLaw::Refit(const std::vector<float>& values, double deviations)
{
  const double keptVariance =
      1 - deviations * std::exp(-deviations * deviations / 2) * std::sqrt(2 / M_PI) / (1 - 2 * NormalTail(deviations));
  for (int round = 0; round < 12; ++round)
  {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (const float value : values)
    {
      if (const double offset = value - centre; std::abs(offset) <= deviations * deviation)
      {
        ++count;
        sum += offset;
        squares += offset * offset;
      }
    }
    if (count == 0)
    {
      return;
    }
    centre += sum / count;
    deviation = std::sqrt(std::max(squares / count - std::pow(sum / count, 2), 0.0) / keptVariance);
  }
}

double QuietLaw::LogSurvival(double decibels) const
{
  // The family has no law with less kurtosis than 5/3 of the squared skewness.
  const double kurtosis = std::max(excessKurtosis, 1.7 * skewness * skewness + 1e-3);
  const double tilt = skewness / std::sqrt(3 * kurtosis - 4 * skewness * skewness);
  const double shape = 3 * (1 + 4 * tilt * tilt) / kurtosis;
  const double alpha = std::sqrt(shape) / (1 - tilt * tilt);
  const double beta = tilt * alpha;
  const double gamma = alpha * std::sqrt(1 - tilt * tilt);
  const double delta = shape / gamma;

  // The saddlepoint approximation of Barndorff-Nielsen, Biometrika 73, 1986.
  const double standard = (decibels - centre) / deviation;
  const double offset = standard + delta * beta / gamma;
  const double distance = std::hypot(delta, offset);
  const double root = std::copysign(std::sqrt(std::max(2 * (alpha * distance - shape - beta * offset), 0.0)), standard);
  const double wald = (alpha * offset / distance - beta) * std::sqrt(std::pow(distance, 3) / alpha) / delta;
  return LogNormalTail(std::abs(root) < 0.01 ? root + skewness / 6 : root + std::log(wald / root) / root);
}

} // namespace otb::sar
