// SPDX-License-Identifier: Apache-2.0
#include "otbSARDecisions.h"

#include "otbSARScoreTable.h"
#include "otbSARThresholdMap.h"

#include <cmath>

namespace otb::sar
{

bool ThresholdOutputs::WantRow(Index y) const
{
  return pixels.data != nullptr || (map != nullptr && y % map->Step() == 0);
}

float ThresholdOutputs::Solve(const std::function<double(double)>& scoreOfHeight) const
{
  const double wanted = -std::log10(pfa);
  double height = 60;
  for (int halving = 0; halving < 13; ++halving)
  {
    height += std::ldexp(scoreOfHeight(height) < wanted ? 40.0 : -40.0, -halving);
  }
  return static_cast<float>(height);
}

void Decisions::SetThresholds(const Rect& row, const std::function<float(Index)>& thresholdOf) const
{
  const auto valueAt = [&](Index x) { return *mask.At(x, row.y) == MaskNoData ? LeftOut : thresholdOf(x - row.x); };
  if (const Rect part = row.Within(thresholds.pixels.rect); thresholds.pixels.data != nullptr && part.Area() > 0)
  {
    for (Index x = part.x; x < part.Right(); ++x)
    {
      *thresholds.pixels.At(x, row.y) = valueAt(x);
    }
  }
  if (const ThresholdMap* map = thresholds.map; map != nullptr && row.y % map->Step() == 0)
  {
    for (Index point = DivideRoundingUp(row.x, map->Step()); point * map->Step() < row.Right(); ++point)
    {
      *map->Points().At(point, row.y / map->Step()) = valueAt(point * map->Step());
    }
  }
}

void Decisions::SetFromScores(const Rect& row, const float* scores, double pfa) const
{
  auto least = static_cast<float>(-std::log10(pfa));
  if (least < -std::log10(pfa))
  {
    least = std::nextafter(least, std::numeric_limits<float>::infinity());
  }
  Decide(scores, row.width, least, mask.At(row.x, row.y));
  if (score.data != nullptr)
  {
    std::transform(scores, scores + row.width, score.At(row.x, row.y),
                   [](float value)
                   { return std::isnan(value) ? ScoreNoData : std::clamp(value, 0.0F, ScoreTable::MaximumScore); });
  }
}

} // namespace otb::sar
