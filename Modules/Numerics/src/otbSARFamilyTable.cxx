// SPDX-License-Identifier: Apache-2.0
#include "otbSARFamilyTable.h"

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr double ScoreFloor = 0.01;

double ValueAt(const FamilyTable::Axis& axis, int knot)
{
  return axis.lowest + (axis.highest - axis.lowest) * knot / (axis.knots - 1);
}

/** The knot below a value, and how far it is to the next. */
std::pair<int, double> Locate(const FamilyTable::Axis& axis, double value)
{
  const double place = std::clamp((value - axis.lowest) / (axis.highest - axis.lowest), 0.0, 1.0) * (axis.knots - 1);
  const int knot = std::min(static_cast<int>(place), axis.knots - 2);
  return {knot, place - knot};
}

} // namespace

FamilyTable::FamilyTable(const Axis& shapes, const Axis& heights, const std::function<LogSurvival(double)>& lawOf)
  : m_Shapes(shapes), m_Heights(heights)
{
  for (int shape = 0; shape < shapes.knots; ++shape)
  {
    const LogSurvival law = lawOf(ValueAt(shapes, shape));
    for (int height = 0; height < heights.knots; ++height)
    {
      m_LogScores.push_back(
          static_cast<float>(std::log(ScoreFloor - std::min(law(ValueAt(heights, height)), 0.0) / M_LN10)));
    }
  }
}

double FamilyTable::Score(double shape, double height) const
{
  const auto [row, down] = Locate(m_Shapes, shape);
  const auto [column, along] = Locate(m_Heights, height);
  const float* upper = &m_LogScores[row * m_Heights.knots + column];
  const float* lower = upper + m_Heights.knots;
  return std::exp((1 - down) * (upper[0] + along * (upper[1] - upper[0])) +
                  down * (lower[0] + along * (lower[1] - lower[0]))) -
         ScoreFloor;
}

} // namespace otb::sar
