// SPDX-License-Identifier: Apache-2.0
#include "otbSARFill.h"

#include <limits>

namespace otb::sar
{
namespace
{

constexpr Index FillRun = FillMargin + 1;
constexpr Index FillRunFromEdge = 8;

struct Run
{
  Index first;
  Index last;
  bool isFill;
};

/** The run of equal pixels through `start` on a line of `length` pixels, as far as it lies in [lowest, highest). */
template <class TIsSame>
Run FindRun(Index start, Index lowest, Index highest, Index length, const TIsSame& isSame)
{
  Run run{start, start + 1, false};
  while (run.first > std::max<Index>(lowest, 0) && isSame(run.first - 1))
  {
    --run.first;
  }
  while (run.last < std::min(highest, length) && isSame(run.last))
  {
    ++run.last;
  }
  run.isFill = run.last - run.first >= (run.first == 0 || run.last == length ? FillRunFromEdge : FillRun);
  return run;
}

/** Stored values up to this have no echo in them. */
float HighestFill(const PixelFormat& format)
{
  if (format.scale == PixelScale::Complex || format.gain != 1 || format.offset != 0)
  {
    return -std::numeric_limits<float>::infinity();
  }
  return format.scale == PixelScale::Decibel ? -99 : 0;
}

bool MayBeFill(float value, float highestFill)
{
  return (value == 0 ? 1 : 0) + (value <= highestFill ? 1 : 0) > 0; // No branch, so that a search is vectorised.
}

bool MayHoldFill(const float* values, Index count, float highestFill)
{
  int found = 0;
  for (Index i = 0; i < count; ++i)
  {
    found |= MayBeFill(values[i], highestFill) ? 1 : 0;
  }
  return found != 0;
}

template <class TPixel>
void FlagFill(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
              TPixel* values)
{
  const float highestFill = HighestFill(format);
  if (!format.fillIsNoData || !MayHoldFill(pixels.At(row.x, row.y), row.width * pixels.components, highestFill))
  {
    return;
  }
  const int lastPart = format.component + (format.scale == PixelScale::Complex ? 1 : 0);
  for (Index x = row.x; x < row.Right();)
  {
    const float value = pixels.At(x, row.y)[format.component];
    const auto isSame = [&](Index column, Index y)
    { return pixels.At(column, y)[format.component] == value && pixels.At(column, y)[lastPart] == value; };
    if (!MayBeFill(value, highestFill) || !isSame(x, row.y))
    {
      ++x;
      continue;
    }
    const Run across = FindRun(x, row.x - FillMargin, row.Right() + FillMargin, image.width,
                               [&](Index column) { return isSame(column, row.y); });
    for (; x < std::min(across.last, row.Right()); ++x)
    {
      const auto isSameInColumn = [&](Index y) { return isSame(x, y); };
      if (across.isFill || FindRun(row.y, row.y - FillMargin, row.y + FillRun, image.height, isSameInColumn).isFill)
      {
        values[x - row.x] = LeftOut;
      }
    }
  }
}

} // namespace

void ReadRow(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
             float* amplitude)
{
  ToAmplitude(format, pixels.At(row.x, row.y), pixels.components, row.width, amplitude);
  FlagFill(format, pixels, image, row, amplitude);
}

void ReadRow(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
             ComplexPixel* values)
{
  ToComplex(format, pixels.At(row.x, row.y), pixels.components, row.width, values);
  FlagFill(format, pixels, image, row, values);
}

} // namespace otb::sar
