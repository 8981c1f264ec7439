// SPDX-License-Identifier: Apache-2.0
#include "otbSARBrightZeros.h"

#include "otbSARFill.h"

#include <cmath>

namespace otb::sar
{
namespace
{

enum class Cell
{
  Echo,
  Zero,
  /** No-data, or out of sight. */
  Void
};

/** The zeros beyond the centre, to one side. */
template <class TCellAt>
Index ZerosTowards(const TCellAt& cellAt, Index sense)
{
  Index count = 0;
  while (cellAt(sense * (count + 1), 0) == Cell::Zero)
  {
    ++count;
  }
  return count;
}

/** Whether a band of zeros leads from the centre out of sight, or into wide fill. */
template <class TCellAt>
bool LeadsAway(const TCellAt& cellAt, Index sense)
{
  Index first = 0;
  Index last = 0;
  for (Index step = sense; last - first < FillMargin; step += sense)
  {
    Index across = first - 1;
    while (cellAt(step, across) == Cell::Echo)
    {
      if (++across > last + 1)
      {
        return false;
      }
    }
    for (first = across; across - first < FillMargin && cellAt(step, first - 1) != Cell::Echo;)
    {
      --first;
    }
    for (last = across; last - first < FillMargin && cellAt(step, last + 1) != Cell::Echo;)
    {
      ++last;
    }
  }
  return true;
}

} // namespace

std::optional<bool> BrightZeros::IsFill(Index x, Index y) const
{
  const Rect sight = Rect{x, y, 1, 1}.Padded(FillMargin).Within(image);
  bool isCut = false;
  const auto alongRow = [&](Index right, Index down)
  {
    const Rect other = Rect{x + right, y + down, 1, 1}.Within(sight);
    if (other.Within(pixels.rect).Area() == 0)
    {
      isCut = isCut || other.Area() > 0;
      return Cell::Void;
    }
    const float value = pixels.At(other.x, other.y)[component];
    return value == 0 ? Cell::Zero : (std::isfinite(value) && value != noData ? Cell::Echo : Cell::Void);
  };
  const auto downColumn = [&](Index down, Index right) { return alongRow(right, down); };
  const Rect runs = Rect::Between(x - ZerosTowards(alongRow, -1), y - ZerosTowards(downColumn, -1),
                                  x + 1 + ZerosTowards(alongRow, 1), y + 1 + ZerosTowards(downColumn, 1));
  const bool isWide = runs.width >= FillRun;
  const bool isTall = runs.height >= FillRun;
  const bool isAtSide = runs.x == 0 || runs.Right() == image.width;
  const bool isAtEnd = runs.y == 0 || runs.Bottom() == image.height;
  const bool isFill = (isWide && isTall) || (isAtSide && (isTall || runs.width >= FillRunFromEdge)) ||
                      (isAtEnd && (isWide || runs.height >= FillRunFromEdge)) ||
                      (!isTall && LeadsAway(alongRow, -1) && LeadsAway(alongRow, 1)) ||
                      (!isWide && LeadsAway(downColumn, -1) && LeadsAway(downColumn, 1));
  return isCut ? std::nullopt : std::optional(isFill);
}

} // namespace otb::sar
