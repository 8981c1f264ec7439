// SPDX-License-Identifier: Apache-2.0
#include "otbSARFill.h"

#include "otbSARBrightZeros.h"

namespace otb::sar
{
namespace
{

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

/** As FlagFill, for a run of zeros that are brighter than the clutter. */
template <class TPixel>
bool FlagBrightZeros(const BrightZeros& zeros, const Run& across, const Rect& row, TPixel* values, Index stride)
{
  for (Index x = std::max(across.first, row.x); x < std::min(across.last, row.Right()); ++x)
  {
    const bool isDeepInside = x - across.first >= FillMargin && across.last - x > FillMargin;
    const std::optional<bool> isFill = isDeepInside ? std::optional(true) : zeros.IsFill(x, row.y);
    if (!isFill)
    {
      return false;
    }
    if (*isFill)
    {
      values[(x - row.x) * stride] = LeftOut;
    }
  }
  return true;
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
    if (value == 0 && format.isZeroBright)
    {
      if (!FlagBrightZeros({pixels, component, image, format.noData}, across, row, values, stride))
      {
        return false;
      }
      x = across.last;
    }
    for (; x < std::min(across.last, row.Right()); ++x)
    {
      const Run down = across.isFill
                           ? across
                           : FindRun(row.y, seen.y, seen.Bottom(), image.height, [&](Index y) { return isSame(x, y); });
      if (down.isFill)
      {
        values[(x - row.x) * stride] = LeftOut;
      }
      else if (across.isCut || down.isCut)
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
