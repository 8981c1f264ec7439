// SPDX-License-Identifier: Apache-2.0
#include "otbSARFill.h"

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
  bool isFill = false;
  /** The run may go on, and be fill, beyond what was seen. */
  bool isCut = false;
};

/** The run of equal pixels through `start` on a line of `length` pixels, as far as it lies in [lowest, highest). */
template <class TIsSame>
Run FindRun(Index start, Index lowest, Index highest, Index length, const TIsSame& isSame)
{
  Run run{start, start + 1};
  while (run.first > lowest && isSame(run.first - 1))
  {
    --run.first;
  }
  while (run.last < highest && isSame(run.last))
  {
    ++run.last;
  }
  run.isFill = run.last - run.first >= (run.first == 0 || run.last == length ? FillRunFromEdge : FillRun);
  run.isCut = (run.first == lowest && lowest > 0) || (run.last == highest && highest < length);
  return run;
}

/** For how many steps along one axis a thin line of zeros goes on from a zero at (0, 0). `isZero` takes the steps along
 * and across. */
template <class TIsZero>
Index TraceGap(const TIsZero& isZero)
{
  constexpr Index thickest = 3;
  Index first = 0;
  Index last = 0;
  for (Index step = 0; step <= FillMargin; ++step)
  {
    Index across = step == 0 ? 0 : first - 1;
    while (across <= last + 1 && !isZero(step, across))
    {
      ++across;
    }
    if (across > last + 1)
    {
      return step;
    }
    for (first = across; across - first < thickest && isZero(step, first - 1);)
    {
      --first;
    }
    for (last = across; last - first < thickest && isZero(step, last + 1);)
    {
      ++last;
    }
    if (last - first >= thickest)
    {
      return step;
    }
  }
  return FillMargin + 1;
}

/** Whether a zero lies on a thin line of them at any angle, as between two scenes of a mosaic. */
Run FindGap(const PlaneView<const float>& pixels, Index component, const Rect& image, const Rect& pixel)
{
  const Rect reach = pixel.Padded(FillMargin).Within(image);
  Run gap{};
  const auto isZero = [&](Index right, Index down)
  {
    const Rect other = pixel.Moved(right, down).Within(reach);
    const bool isSeen = other.Within(pixels.rect).Area() > 0;
    gap.isCut = gap.isCut || (other.Area() > 0 && !isSeen);
    return isSeen && pixels.At(other.x, other.y)[component] == 0;
  };
  for (const bool isUpright : {false, true})
  {
    Index length = -1;
    for (const Index sense : {-1, 1})
    {
      length += TraceGap([&](Index along, Index across)
                         { return isUpright ? isZero(across, sense * along) : isZero(sense * along, across); });
    }
    gap.isFill = gap.isFill || length >= FillRun;
  }
  return gap;
}

/** `values` are those of the row for one band, `stride` apart. */
template <class TPixel>
bool FlagFill(const PixelFormat& format, Index component, const PlaneView<const float>& pixels, const Rect& image,
              const Rect& row, TPixel* values, Index stride)
{
  const float highestFill = HighestFill(format);
  const Index lastPart = component + format.Parts() - 1;
  const Rect seen = row.Padded(FillMargin).Within(pixels.rect);
  for (Index x = row.x; x < row.Right();)
  {
    const float value = pixels.At(x, row.y)[component];
    const auto isSame = [&](Index column, Index y)
    { return pixels.At(column, y)[component] == value && pixels.At(column, y)[lastPart] == value; };
    if (!(value == 0 || value <= highestFill) || !isSame(x, row.y))
    {
      ++x;
      continue;
    }
    const Run across =
        FindRun(x, seen.x, seen.Right(), image.width, [&](Index column) { return isSame(column, row.y); });
    for (; x < std::min(across.last, row.Right()); ++x)
    {
      const Run down = across.isFill
                           ? across
                           : FindRun(row.y, seen.y, seen.Bottom(), image.height, [&](Index y) { return isSame(x, y); });
      const Run gap = !down.isFill && value == 0 && format.isZeroBright
                          ? FindGap(pixels, component, image, {x, row.y, 1, 1})
                          : Run{};
      if (down.isFill || (gap.isFill && !gap.isCut))
      {
        values[(x - row.x) * stride] = LeftOut;
      }
      else if (across.isCut || down.isCut || gap.isCut)
      {
        return false;
      }
    }
  }
  return true;
}

template <class TPixel, class TConvert>
bool ReadRows(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& rect,
              const PlaneView<TPixel>& output, const TConvert& convert)
{
  const Index bands = output.components;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    TPixel* values = output.At(rect.x, y);
    const bool mayHoldFill =
        convert(format, pixels.At(rect.x, y), pixels.components / bands, rect.width * bands, values);
    for (Index band = 0; mayHoldFill && format.fillIsNoData && band < bands; ++band)
    {
      if (!FlagFill(format, format.component + band * format.Parts(), pixels, image, {rect.x, y, rect.width, 1},
                    values + band, bands))
      {
        return false;
      }
    }
  }
  return true;
}

} // namespace

bool ReadPixels(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& rect,
                const PlaneView<float>& amplitude)
{
  return ReadRows(format, pixels, image, rect, amplitude, ToAmplitude);
}

bool ReadPixels(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& rect,
                const PlaneView<ComplexPixel>& values)
{
  return ReadRows(format, pixels, image, rect, values, ToComplex);
}

} // namespace otb::sar
