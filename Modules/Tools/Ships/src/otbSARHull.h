// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARHull_h
#define otbSARHull_h

#include "otbSARMeasurement.h"
#include "otbSARPieces.h"

namespace otb::sar
{

/** The hull of a piece, without its sidelobes and the point spread, which is in pixels. See docs/ships.md. */
Measurement MeasureHull(const Piece& piece, const std::vector<cv::Point>& body, const Chip& chip, cv::Point2d spread,
                        const ShipScene& scene);

} // namespace otb::sar

#endif
