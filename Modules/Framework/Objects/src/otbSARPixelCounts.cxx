// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelCounts.h"

#include "otbSARError.h"
#include "otbSARScoreTable.h"

namespace otb::sar
{
namespace
{

/** As std::count, but it skips to each piece that holds the value, and counts there in bytes. */
Index CountBytes(const std::uint8_t* bytes, Index count, std::uint8_t value)
{
  const std::uint8_t* end = bytes + count;
  Index total = 0;
  while ((bytes = FindByte(bytes, end, value)) != end)
  {
    std::uint8_t found = 0;
    for (const std::uint8_t* last = bytes + std::min<Index>(end - bytes, 240); bytes != last; ++bytes)
    {
      found += *bytes == value ? 1 : 0;
    }
    total += found;
  }
  return total;
}

} // namespace

void PixelCounts::Add(const Rect& tile, const PlaneView<const std::uint8_t>& mask)
{
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const std::uint8_t* row = mask.At(tile.x, y);
    const Index untested = CountBytes(row, tile.width, MaskNoData);
    Add({tile.width - untested, untested, CountBytes(row, tile.width, MaskDetection)});
  }
}

void PixelCounts::Add(const PixelCounts& other)
{
  tested += other.tested;
  leftOut += other.leftOut;
  detections += other.detections;
}

std::string PixelCounts::Describe(std::optional<double> pfa) const
{
  return Text("Summary: ", tested, " pixels tested, ", leftOut, " left out; ", detections, " detections",
              pfa ? Text(", against ", *pfa * static_cast<double>(tested), " expected by chance") : "", "; ");
}

} // namespace otb::sar
