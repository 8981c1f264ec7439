// SPDX-License-Identifier: Apache-2.0
// What AreaStatistics tells of the changes, once it has its law.
#include "otbSARAreaStatistics.h"

#include "otbSARError.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** The bin after which a histogram splits with the greatest variance between its parts (Otsu, IEEE Transactions on
 * Systems, Man, and Cybernetics 9, 1979). */
std::size_t OtsuBin(const std::vector<double>& counts)
{
  double total = 0;
  double totalSum = 0;
  for (std::size_t bin = 0; bin < counts.size(); ++bin)
  {
    total += counts[bin];
    totalSum += counts[bin] * static_cast<double>(bin);
  }
  double below = 0;
  double sum = 0;
  std::pair<double, std::size_t> best;
  for (std::size_t bin = 0; bin < counts.size(); ++bin)
  {
    below += counts[bin];
    sum += counts[bin] * static_cast<double>(bin);
    best = std::max(best, {std::pow(totalSum * below - sum * total, 2) / std::max(below * (total - below), 1.0), bin});
  }
  return best.first > 0 ? best.second : 0;
}

} // namespace

double AreaStatistics::SmallestChange(const PassSample& sample, std::array<bool, 2> sides) const
{
  constexpr float binsPerDecibel = 20;
  std::vector<double> counts(60 * static_cast<std::size_t>(binsPerDecibel));
  Plane<float> fine;
  for (const PassSample::Patch& patch : sample.patches)
  {
    fine.Reset(patch.test.rect);
    m_Ratio.Fine(patch.View(), fine.rect, fine.rect, fine);
    for (Index index = 0; index < fine.rect.Area(); ++index)
    {
      if (const float value = fine.data[index]; !std::isnan(value))
      {
        // The size of speckle is the same on both sides, but a change that is not sought must not count.
        const float size = sides[value < 0 ? 1 : 0]
                               ? std::abs(value)
                               : std::min(std::abs(value), static_cast<float>(2 * m_Law.deviation));
        ++counts[std::min(static_cast<std::size_t>(size * binsPerDecibel), counts.size() - 1)];
      }
    }
  }
  return std::max(LeastAutomaticChange,
                  std::round(10 * 1.2 * static_cast<double>(OtsuBin(counts) + 1) / binsPerDecibel) / 10);
}

double AreaStatistics::ShareOf(std::array<bool, 2> sides, double least, Index distance,
                               const std::function<bool(float, float)>& counts) const
{
  // In deviations. Chance passes it in a few cells of 10,000.
  constexpr double sure = 3.7;
  double tested = 0;
  double changed = 0;
  for (const MeasuredPatch& patch : m_Patches)
  {
    const PlaneView<float>& map = patch.map.Map();
    for (Index y = map.rect.y; y < map.rect.Bottom(); ++y)
    {
      for (Index x = map.rect.x; x < map.rect.Right(); ++x)
      {
        const float value = *map.At(x, y);
        tested += value != 0 ? 1 : 0;
        if (!sides[value < 0 ? 1 : 0] ||
            std::abs(value) <
                std::max(least, sure * m_Law.deviation * *patch.spreads.At(x / CellsPerBlock, y / CellsPerBlock)))
        {
          continue;
        }
        const Rect around = Rect{x, y, 1, 1}.Padded(distance).Within(map.rect);
        const auto at = [&](Index column, Index row) { return std::copysign(1.0F, value) * *map.At(column, row); };
        const auto [lowest, highest] = std::minmax(
            {at(x, y), at(around.x, y), at(around.Right() - 1, y), at(x, around.y), at(x, around.Bottom() - 1)});
        changed += counts(lowest, highest) ? 1 : 0;
      }
    }
  }
  return changed / std::max(tested, 1.0);
}

double AreaStatistics::ShareChanged(std::array<bool, 2> sides, double least, double most) const
{
  return ShareOf(sides, least, 3, [most](float /*lowest*/, float highest) { return highest < most; });
}

double AreaStatistics::ShareInCores(std::array<bool, 2> sides) const
{
  return ShareOf(sides, LeastAutomaticChange, 2,
                 [](float lowest, float highest)
                 { return lowest > std::max<double>(LeastAutomaticChange, highest / 2); });
}

Findings WarnOfAreas(const PassSample& sample)
{
  const AreaStatistics statistics(sample, std::nullopt);
  if (!statistics.HasLaw() || statistics.ShareInCores({true, true}) < AreaStatistics::NotableCores)
  {
    return {};
  }
  return {{},
          {Text("About ", std::setprecision(2), 100 * statistics.ShareChanged({true, true}, LeastAutomaticChange),
                " % of the scene has changed, some of it in areas such as floods or fields. The difference finds small "
                "targets, and misses these. Set -statistic ratio -direction both to find them.")}};
}

} // namespace otb::sar
