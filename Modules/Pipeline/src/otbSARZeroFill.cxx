// SPDX-License-Identifier: Apache-2.0
#include "otbSARZeroFill.h"

#include <limits>

namespace otb::sar
{
namespace
{

constexpr Index FillRun = ZeroFillMargin + 1;
constexpr Index FillRunFromEdge = 8;

struct Run
{
  Index first;
  Index last;
  bool isFill;
};

/** The run of zeros through `start` on a line of `length` pixels, as far as it lies in [lowest, highest). */
template <class TIsZero>
Run FindRun(Index start, Index lowest, Index highest, Index length, const TIsZero& isZero)
{
  Run run{start, start + 1, false};
  while (run.first > std::max<Index>(lowest, 0) && isZero(run.first - 1))
  {
    --run.first;
  }
  while (run.last < std::min(highest, length) && isZero(run.last))
  {
    ++run.last;
  }
  run.isFill = run.last - run.first >= (run.first == 0 || run.last == length ? FillRunFromEdge : FillRun);
  return run;
}

bool HasZero(const float* values, Index count)
{
  int zeros = 0;
  for (Index i = 0; i < count; ++i)
  {
    zeros |= values[i] == 0 ? 1 : 0;
  }
  return zeros != 0;
}

} // namespace

void FlagZeroFill(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
                  float* amplitude)
{
  if (!HasZero(pixels.At(row.x, row.y), row.width * pixels.components))
  {
    return;
  }
  const int lastPart = format.component + (format.scale == PixelScale::Complex ? 1 : 0);
  const auto isZero = [&](Index x, Index y)
  { return pixels.At(x, y)[format.component] == 0 && pixels.At(x, y)[lastPart] == 0; };
  for (Index x = row.x; x < row.Right(); ++x)
  {
    if (!isZero(x, row.y))
    {
      continue;
    }
    const Run across = FindRun(x, row.x - ZeroFillMargin, row.Right() + ZeroFillMargin, image.width,
                               [&](Index column) { return isZero(column, row.y); });
    for (; x < std::min(across.last, row.Right()); ++x)
    {
      const auto isZeroInColumn = [&](Index y) { return isZero(x, y); };
      if (across.isFill || FindRun(row.y, row.y - ZeroFillMargin, row.y + FillRun, image.height, isZeroInColumn).isFill)
      {
        amplitude[x - row.x] = std::numeric_limits<float>::quiet_NaN();
      }
    }
  }
}

} // namespace otb::sar
