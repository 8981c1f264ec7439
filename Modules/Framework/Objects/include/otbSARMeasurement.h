// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMeasurement_h
#define otbSARMeasurement_h

#include "otbSARBlob.h"
#include "otbSARGroundModel.h"

#include <ogr_geometry.h>

#include <array>

namespace otb::sar
{

/** An object's place and its rotated box. The box lies along the principal axis of the pixels on the ground. */
struct Measurement
{
  /** On the image, where the first pixel's centre is (0.5, 0.5). */
  Point centroid;
  std::array<Point, 4> corners;
  /** In metres if the ground model knows them, else in pixels. Length is at least width. */
  double length = 0;
  double width = 0;
  /** The direction of the length, in degrees clockwise from north, from 0 up to 180: bow and stern are not told apart.
   */
  double heading = 0;
};

Measurement Measure(const Blob& blob, const GroundModel& ground);

/** The box of this size around a point of the image. `direction` is that of the length, in pixels. */
Measurement BoxAround(Point centre, Point direction, double length, double width, const GroundModel& ground);

/** The convex hull of some points. */
std::shared_ptr<OGRGeometry> PolygonOf(const std::vector<Point>& corners);

} // namespace otb::sar

#endif
