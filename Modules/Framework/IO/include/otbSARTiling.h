// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTiling_h
#define otbSARTiling_h

#include "otbSARPlane.h"

#include <string>

namespace otb::sar
{

/** The streaming options of an extended file name. */
struct StreamingRequest
{
  std::string type = "auto";
  std::string sizeMode = "auto";
  Index sizeValue = 0;
};

/** What it costs to compute a tile. */
struct TileCost
{
  Index margin = 0;
  /** For each pixel of the tile and its margin. */
  Index bytesPerPixel = 1;
  /** An input is decoded by whole rows, so a square tile costs as much as a strip. */
  bool readsWholeRows = false;
  /** If it has an area, the work is done in whole blocks of this size, and much of it again for each tile. Tiles are
   * then as large as fits. */
  Rect block{};
  /** An output waits in memory until its rows are whole. */
  bool writesWholeRows = true;
};

/** The first tile of a region; the others have the same size. Unless `request` says otherwise, tiles are strips that
 * fit in `megabytes`, or squares where such strips would be mostly margin. */
Rect FirstTile(const Rect& region, const TileCost& cost, Index megabytes, const StreamingRequest& request);

} // namespace otb::sar

#endif
