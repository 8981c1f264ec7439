// SPDX-License-Identifier: Apache-2.0
#include "otbSARFamilyTable.h"

#include <cmath>

namespace otb::sar
{

constexpr double ScoreFloor = 0.01;

FamilyTable::FamilyTable(const Axis& shapes, const Axis& heights, const std::function<LogSurvival(double)>& lawOf)
  : m_LogScores(shapes, heights)
{
  for (int shape = 0; shape < shapes.knots; ++shape)
  {
    const LogSurvival law = lawOf(shapes.At(shape));
    for (int height = 0; height < heights.knots; ++height)
    {
      m_LogScores.Set(shape, height, std::log(ScoreFloor - std::min(law(heights.At(height)), 0.0) / M_LN10));
    }
  }
}

double FamilyTable::Score(double shape, double height) const
{
  return std::exp(static_cast<float>(m_LogScores(shape, height))) - ScoreFloor;
}

} // namespace otb::sar
