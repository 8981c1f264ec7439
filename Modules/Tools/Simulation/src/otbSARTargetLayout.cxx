// SPDX-License-Identifier: Apache-2.0
#include "otbSARTargetLayout.h"

#include "otbSARError.h"
#include "otbSARRandom.h"

#include <cmath>

namespace otb::sar
{

struct TargetLayout::Target
{
  Rect around;
  Pixel centre;
  /** The direction of its length. */
  std::array<double, 2> axis;
  double halfLength;
  double halfWidth;

  bool Covers(Index x, Index y) const
  {
    const auto dx = static_cast<double>(x - centre[0]);
    const auto dy = static_cast<double>(y - centre[1]);
    return std::abs(dx * axis[0] + dy * axis[1]) <= halfLength && std::abs(dy * axis[0] - dx * axis[1]) <= halfWidth;
  }
};

TargetLayout::TargetLayout(const Rect& image, std::uint64_t seed, Index count, double length, double width)
  : m_Seed(seed),
    m_Count(count),
    m_Length(length),
    m_Width(width),
    m_Radius(static_cast<Index>(std::hypot(length, width) / 2))
{
  if (count == 0)
  {
    return;
  }
  const Index smallestSide = 2 * m_Radius + 3;
  const auto cellsOfSide = [&](Index side) { return Rect{0, 0, image.width / side, image.height / side}; };
  if (cellsOfSide(smallestSide).Area() < count)
  {
    throw Error(count, " targets of that size do not fit in the scene, which has room for ",
                cellsOfSide(smallestSide).Area(), ". Ask for fewer or smaller targets, or a larger scene.");
  }
  m_CellSide = smallestSide;
  while (cellsOfSide(m_CellSide + 1).Area() >= count)
  {
    ++m_CellSide;
  }
  m_Cells = cellsOfSide(m_CellSide);
}

TargetLayout::Target TargetLayout::TargetOf(Index target) const
{
  // Spread over the cells, of which there may be more than targets.
  const Rect cell = m_Cells.Nth(target * m_Cells.Area() / m_Count).Pixels(m_CellSide);
  const Index margin = std::max(m_Radius + 1, m_CellSide / 8);
  PositionEngine engine(m_Seed, Stream::Placement, cell.x, cell.y);
  const Index x = cell.x + engine.Between(margin, m_CellSide - 1 - margin);
  const Index y = cell.y + engine.Between(margin, m_CellSide - 1 - margin);
  const double angle = M_PI * engine.Uniform();
  Target shape{};
  shape.around = Rect{x, y, 1, 1}.Padded(m_Radius);
  shape.centre = {x, y};
  shape.axis = {std::cos(angle), std::sin(angle)};
  shape.halfLength = m_Length / 2;
  shape.halfWidth = m_Width / 2;
  return shape;
}

std::vector<TargetLayout::Pixel> TargetLayout::PixelsOf(Index target) const
{
  const Target shape = TargetOf(target);
  std::vector<Pixel> pixels;
  for (Index index = 0; index < shape.around.Area(); ++index)
  {
    if (const Rect pixel = shape.around.Nth(index); shape.Covers(pixel.x, pixel.y))
    {
      pixels.push_back({pixel.x, pixel.y});
    }
  }
  return pixels;
}

void TargetLayout::VisitRow(const Rect& row, const std::function<void(Index, Index)>& visit) const
{
  if (m_Count == 0)
  {
    return;
  }
  const Rect cells = row.Cells(m_CellSide).Within(m_Cells);
  const auto firstTargetFrom = [&](Index column)
  { return DivideRoundingUp((cells.y * m_Cells.width + column) * m_Count, m_Cells.Area()); };
  for (Index target = firstTargetFrom(cells.x); cells.Area() > 0 && target < firstTargetFrom(cells.Right()); ++target)
  {
    const Target shape = TargetOf(target);
    const Rect part = shape.around.Within(row);
    for (Index x = part.x; x < part.Right() && part.height > 0; ++x)
    {
      if (shape.Covers(x, row.y))
      {
        visit(x, target);
      }
    }
  }
}

} // namespace otb::sar
