// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelCounts.h"

#include "otbSARError.h"
#include "otbSARScoreTable.h"

namespace otb::sar
{

void PixelCounts::Add(const Rect& tile, const PlaneView<const std::uint8_t>& mask)
{
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const std::uint8_t* row = mask.At(tile.x, y);
    const std::uint8_t* end = row + tile.width;
    const Index untested = std::count(FindByte(row, end, MaskNoData), end, MaskNoData);
    Add({tile.width - untested, untested, std::count(FindByte(row, end, MaskDetection), end, MaskDetection)});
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
