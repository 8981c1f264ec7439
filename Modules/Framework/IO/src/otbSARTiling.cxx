// SPDX-License-Identifier: Apache-2.0
#include "otbSARTiling.h"

#include <cmath>

namespace otb::sar
{
namespace
{

Index SquareRoot(Index value)
{
  return static_cast<Index>(std::sqrt(static_cast<double>(value)));
}

Rect OfWholeBlocks(const Rect& region, const Rect& block, Index pixels, bool tiled)
{
  const Index blocks = std::max<Index>(pixels / block.Area(), 1);
  const Index across = std::min(DivideRoundingUp(region.width, block.width), tiled ? SquareRoot(blocks) : blocks);
  return {0, 0, across * block.width, blocks / across * block.height};
}

Rect WithinMemory(const Rect& region, const TileCost& cost, Index megabytes, bool tiled)
{
  const Index pixels = (megabytes << 20) / cost.bytesPerPixel;
  if (cost.block.Area() > 0)
  {
    return OfWholeBlocks(region, cost.block, pixels, tiled);
  }
  const Index padding = 2 * cost.margin;
  // Taller strips would save less on margins than it costs to touch their memory for the first time.
  const Index ampleRows = std::max(SquareRoot(padding * region.height), (4 << 20) / region.width);
  const Index rows = pixels / (region.width + padding) - padding;
  // Squares have less margin, but compressed rows are decoded for each, and an output may wait in GDAL's cache.
  const Index worthOfStrips = cost.writesWholeRows ? padding * 2 / 3 : 2 * padding;
  const Index fewestRows = std::max<Index>(cost.readsWholeRows ? padding / 8 : worthOfStrips, 1);
  if (!tiled && rows >= std::min(fewestRows, region.height))
  {
    // Whole rows of the usual GeoTIFF tiles, where there is room for them.
    constexpr Index block = 256;
    const Index height = std::min(rows, std::max(ampleRows, block));
    return {0, 0, region.width, height >= block ? height / block * block : height};
  }
  const Index side = std::max({SquareRoot(pixels) - padding, cost.margin, Index{64}});
  return {0, 0, side, side};
}

} // namespace

Rect FirstTile(const Rect& region, const TileCost& cost, Index megabytes, const StreamingRequest& request)
{
  const bool tiled = request.type == "tiled";
  const Index value = request.sizeValue;
  Rect tile = region;
  if (request.type == "none")
  {
    return region;
  }
  if (request.type == "auto" || request.sizeMode == "auto" || value == 0)
  {
    tile = WithinMemory(region, cost, request.sizeMode == "auto" && value > 0 ? value : megabytes, tiled);
  }
  else if (request.sizeMode == "height")
  {
    tile = {0, 0, tiled ? value : region.width, value};
  }
  else
  {
    const Index across = tiled ? SquareRoot(value) : 1;
    tile = {0, 0, DivideRoundingUp(region.width, across),
            DivideRoundingUp(region.height, DivideRoundingUp(value, across))};
  }
  return Rect{region.x, region.y, tile.width, tile.height}.Within(region);
}

} // namespace otb::sar
