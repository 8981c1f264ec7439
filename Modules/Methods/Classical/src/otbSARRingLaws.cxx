// SPDX-License-Identifier: Apache-2.0
//
// The plan: where a statistic has no closed form, the tail for a known level is averaged over the law of the ring's
// estimate of that level, by the trapezoidal rule and in logarithms.
#include "otbSARRingLaws.h"

#include "otbSARSpecialFunctions.h"

#include <array>

#include <algorithm>
#include <limits>
#include <vector>

namespace otb::sar
{
namespace
{

/** The mean of a tail over a smooth density with one peak, which lies within a few widths of `centre`. */
RingLaw Averaged(const std::function<double(double)>& logDensity, double centre, double width,
                 std::function<double(double, double)> logTail)
{
  constexpr double depth = 110;
  std::vector<std::array<double, 2>> nodes;
  double logTotal = -std::numeric_limits<double>::infinity();
  for (const int direction : {1, -1})
  {
    for (int index = std::min(direction, 0); std::abs(index) < 1000; index += direction)
    {
      const double place = centre + 0.5 * index * width;
      const double logWeight = logDensity(place);
      if (!(logWeight > logTotal - (direction > 0 ? 25 : depth)))
      {
        break;
      }
      nodes.push_back({place, logWeight});
      logTotal = LogOfSum(logTotal, logWeight);
    }
  }
  return [=, logTail = std::move(logTail)](double x)
  {
    double sum = -std::numeric_limits<double>::max();
    for (const auto& [place, logWeight] : nodes)
    {
      sum = LogOfSum(sum, logWeight + logTail(x, place));
    }
    return sum - logTotal;
  };
}

/** The log density, less a constant, of the logarithm of the value of this rank among `count` Gamma variates of mean 1.
 */
double LogRankDensity(double shape, double rank, double count, double place)
{
  const double value = shape * std::exp(place);
  return shape * place - value + (rank > 1 ? (rank - 1) * LogGammaHead(shape, value) : 0) +
         (count - rank) * LogGammaTail(shape, value);
}

RingLaw OverLevel(double looks, const std::function<double(double)>& logDensity, double centre, double width)
{
  return Averaged(logDensity, centre, std::min(width, 0.5),
                  [looks](double x, double place) { return LogGammaTail(looks, looks * x * std::exp(place)); });
}

} // namespace

RingLaw CellAveragingLaw(double looks, double count)
{
  return [=](double x)
  { return std::isinf(count) ? LogGammaTail(looks, looks * x) : LogGammaRatioTail(looks, looks * count, x / count); };
}

RingLaw ExtremeOfLaw(double looks, double count, int parts, bool isGreatest)
{
  if (parts == 1 || std::isinf(count))
  {
    return CellAveragingLaw(looks, count);
  }
  // Beyond this the level's noise is 1 %, and the incomplete Gamma function is slow.
  const double shape = std::min(looks * count, 1e4 * std::max(looks, 1.0));
  return OverLevel(
      looks, [=](double place) { return LogRankDensity(shape, isGreatest ? parts : 1, parts, place); }, 0,
      1 / std::sqrt(shape));
}

double OrderedRank(double count)
{
  return std::ceil(0.75 * count);
}

RingLaw OrderedLaw(double looks, double count)
{
  const double quartile = GammaThreshold(looks, 0.25) / looks;
  if (std::isinf(count))
  {
    return [=](double x) { return LogGammaTail(looks, looks * x * quartile); };
  }
  return OverLevel(
      looks, [=](double place) { return LogRankDensity(looks, OrderedRank(count), count, place); }, std::log(quartile),
      1 / std::sqrt(looks * count));
}

RingLaw StudentLaw(double count)
{
  if (std::isinf(count))
  {
    return LogNormalTail;
  }
  return [count](double x)
  {
    const double logHalf = LogGammaRatioTail(0.5, (count - 1) / 2, x * x / (count + 1)) - M_LN2;
    return x > 0 ? logHalf : std::log1p(-std::exp(logHalf));
  };
}

RingLaw LogWeibullLaw(double count)
{
  // Of Gumbel's law: its skewness, and a quarter of its kurtosis less 1.
  constexpr double skewness = -1.1395;
  constexpr double spreadVariance = 1.1;
  const auto logTail = [count](double x, double error)
  {
    const double noise = std::sqrt((1 + skewness * x + spreadVariance * x * x) / count);
    // The ring's deviation is positive, so the error is made a factor where it would be a large part of the height.
    const double scale = std::max(x, 0.0) + 2;
    const double height = x * (1 - (1 + spreadVariance) / (2 * count)) +
                          scale * std::expm1(error * noise / scale - noise * noise / (2 * scale * scale));
    return -std::exp(std::min(height * M_PI / std::sqrt(6.0) - 0.5772156649, 600.0));
  };
  return Averaged([](double error) { return -error * error / 2; }, 0, 0.6, logTail);
}

} // namespace otb::sar
