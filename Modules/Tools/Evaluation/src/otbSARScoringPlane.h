// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScoringPlane_h
#define otbSARScoringPlane_h

#include "otbSARScorecard.h"
#include "otbSARShapes.h"

namespace otb::sar
{

GroundModel GroundOf(GDALDataset& dataset, std::optional<Point> pixelSize);

/** Both throw Error if there is no way. The second goes from the pixels of a raster to those of the image. */
PointMapping ToLonLat(const std::string& crs);
PointMapping OntoImage(GDALDataset& raster, const GroundModel& image);

/** The middle of its bounds. */
Point PlaceOf(const Shapes::Shape& shape);

} // namespace otb::sar

#endif
