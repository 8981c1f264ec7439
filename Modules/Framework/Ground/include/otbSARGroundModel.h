// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGroundModel_h
#define otbSARGroundModel_h

#include "otbSARGeoreferencing.h"

#include <functional>
#include <optional>
#include <string>

namespace otb::sar
{

/** Gives NaN where it has no answer. */
using PointMapping = std::function<Point(Point)>;

bool IsFinite(Point point);

/** Empty if PROJ knows no way from one system to the other. */
PointMapping Reprojection(const OGRSpatialReference& from, const OGRSpatialReference& to);

/** The same meridian as `longitude`, within 180 degrees of `near`. */
double LongitudeNear(double longitude, double near);

/** Converts between an image's pixels and WGS 84 longitude and latitude. For one thread at a time.
 *
 * It takes the first that the image has of: a geotransform with a CRS; control points, through a
 * thin-plate spline on a plane that touches the scene; RPCs at height 0; OTB's SAR sensor model. The last also
 * comes before control points that are too few to follow the radar's geometry. */
class GroundModel
{
public:
  /** One step along a row, and one down a column, as (east, north). */
  struct Axes
  {
    Point column;
    Point row;
  };

  GroundModel(Georeferencing georeferencing, const Rect& image);

  const Georeferencing& Source() const
  {
    return m_Source;
  }

  const Rect& Image() const
  {
    return m_Image;
  }

  bool IsPlaced() const
  {
    return static_cast<bool>(m_ToLonLat);
  }

  /** What places the image, in words. Unless IsPlaced(), it is what gave no place on Earth, or empty. */
  const std::string& Method() const
  {
    return m_Method;
  }

  /** Both need IsPlaced(). Longitudes come out from -180 to 180. */
  Point ToLonLat(Point pixel) const;
  Point ToPixel(Point lonLat) const;

  bool KnowsMetres() const;

  /** In metres if KnowsMetres(), else in pixels. Unless the image is placed, north is its top. */
  Axes AxesAt(Point pixel) const;

private:
  void PlaceByMap();
  void PlaceByControlPoints();
  void PlaceByRpc();
  void PlaceBySensor();
  bool IsPlausible() const;

  Georeferencing m_Source;
  Rect m_Image;
  std::string m_Method;
  PointMapping m_ToLonLat;
  PointMapping m_ToPixel;
};

} // namespace otb::sar

#endif
