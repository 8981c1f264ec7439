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
constexpr double MeanEarthRadius = 6371000;

/** On WGS 84. */
struct Place
{
  Point lonLat;
  double height = 0;
};

Vector3 EarthCentred(const Place& place);
Place PlaceOf(const Vector3& position);

inline Vector3 UnitVector(const Vector3& direction)
{
  return direction / direction.GetNorm();
}

/** A point on level ground, and unit vectors to the right and to the top of an image around it. */
struct GroundAxes
{
  Vector3 centre;
  Vector3 right;
  Vector3 top;
  /** On the Earth, and not in a local frame. */
  bool isPlaced;

  static GroundAxes NorthUp(const Vector3& centre, bool isPlaced);

  /** The same, turned so that its top points along the level part of a direction. */
  GroundAxes TurnedTo(const Vector3& direction) const;

  Vector3 Up() const
  {
    return itk::CrossProduct(right, top);
  }

  Point Of(const Vector3& step) const
  {
    return {step * right, step * top};
  }

  /** On the tangent plane. */
  Vector3 At(Point metres) const
  {
    return centre + right * metres.x + top * metres.y;
  }
};

/** Metres east and north from one place to another close by. Unlike a difference of angles, it holds at the poles. */
Point EastNorth(Point from, Point to);

/** The same meridian as `longitude`, within 180 degrees of `near`. */
double LongitudeNear(double longitude, double near);

} // namespace otb::sar

#endif
