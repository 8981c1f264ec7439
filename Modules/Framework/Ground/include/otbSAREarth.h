// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAREarth_h
#define otbSAREarth_h

#include "otbSARGeoreferencing.h"

#include <itkVector.h>

namespace otb::sar
{

/** Earth-centred and Earth-fixed (ECEF), in metres. */
using Vector3 = itk::Vector<double, 3>;

constexpr double SpeedOfLight = 299792458;

/** On WGS 84. */
struct Place
{
  Point lonLat;
  double height = 0;
};

Vector3 EarthCentred(const Place& place);
Place PlaceOf(const Vector3& position);

/** Metres east and north from one place to another close by. Unlike a difference of angles, it holds at the poles. */
Point EastNorth(Point from, Point to);

/** The same meridian as `longitude`, within 180 degrees of `near`. */
double LongitudeNear(double longitude, double near);

} // namespace otb::sar

#endif
