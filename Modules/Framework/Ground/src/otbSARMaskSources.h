// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMaskSources_h
#define otbSARMaskSources_h

#include "otbSARMask.h"

namespace otb::sar
{

/** Draws correctly inside `extent`, which holds the image. */
struct MaskSource
{
  std::shared_ptr<Mask> mask;
  Rect extent;
  /** The pixels under outlines that are too thin to hold the centre of one: of polygons, and of holes in them. */
  std::vector<Rect> thinPolygons{};
  std::vector<Rect> thinHoles{};
};

/** Non-zero is left out. A raster on another grid is sampled at the nearest pixel, as far out as `reach`. */
MaskSource OpenRasterMask(const std::shared_ptr<GDALDataset>& dataset, const GroundModel& ground, const Rect& reach,
                          std::vector<std::string>& warnings);

/** A pixel is left out if its centre is inside a polygon. Keeps in memory only the outlines near `reach`. */
MaskSource OpenPolygonMask(GDALDataset& dataset, const std::string& layerName, const GroundModel& ground,
                           const Rect& reach, std::vector<std::string>& warnings);

/** Whether a raster has the image's size and control points, and so its pixels, whatever else places the image. */
bool SharesPixels(GDALDataset& dataset, const GroundModel& ground);

} // namespace otb::sar

#endif
