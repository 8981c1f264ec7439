// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSensorGeometry_h
#define otbSARSensorGeometry_h

#include "otbSARGeoreferencing.h"

#include <functional>
#include <limits>

namespace otb::sar
{

constexpr Point Nowhere{std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};

/** Ties pixels to WGS 84 longitude and latitude, at a height in metres over the ellipsoid. A side-looking radar puts
 * raised ground nearer than it is, by height / tan(incidence). Both mappings give NaN where they have no answer.
 *
 * The rows of an image in bursts are counted without their overlaps: see Bursts. */
struct SensorGeometry
{
  /** What it rests on, such as "its orbit". */
  std::string name;
  std::function<Point(Point pixel, double height)> toLonLat;
  std::function<Point(Point lonLat, double height)> toPixel;
  /** The height that the product assumes at a pixel. Empty if heights play no part. */
  std::function<double(Point pixel)> terrain{};
  /** Places that the product marks as sea, by a height of 0 among others. */
  std::vector<Point> seaMarks{};
};

} // namespace otb::sar

#endif
