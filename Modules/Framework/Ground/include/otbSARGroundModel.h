// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGroundModel_h
#define otbSARGroundModel_h

#include "otbSAREarth.h"
#include "otbSARSurface.h"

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

/** Whether a geometry puts most of these points, which are in longitude and latitude, within 50 m of their places. */
bool MeetsControlPoints(const SensorGeometry& geometry, const Bursts& bursts,
                        const std::vector<Georeferencing::ControlPoint>& points);

/** Converts between an image's pixels and WGS 84 longitude and latitude. For one thread at a time.
 *
 * It takes the first that the image has of: a geotransform with a CRS; its product's geometry; the orbit of OTB's SAR
 * metadata, if that meets the control points; the control points; RPCs; OTB's own SAR sensor model. */
class GroundModel
{
public:
  /** One step along a row, and one down a column, as (east, north). */
  struct Axes
  {
    Point column;
    Point row;

    /** Of a pixel. Its sign tells whether the image is mirrored. */
    double Area() const
    {
      return column.x * row.y - row.x * column.y;
    }

    /** From a step east and north to one in pixels. */
    Point InPixels(Point step) const
    {
      return {(step.x * row.y - step.y * row.x) / Area(), (step.y * column.x - step.x * column.y) / Area()};
    }
  };

  GroundModel(Georeferencing georeferencing, const Rect& image, HeightChoice height = {});

  /** The model of `image`, whose pixels are `step` times as large as these and start at column x and row y. */
  GroundModel Part(Index x, Index y, Point step, const Rect& image) const;

  /** The model of the same ground without the overlaps of its bursts. */
  GroundModel Deburst() const;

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
    return static_cast<bool>(m_Surface);
  }

  /** What places the image, in words. Unless IsPlaced(), it is what gave no place on Earth, or empty. */
  const std::string& Method() const
  {
    return m_Method;
  }

  /** Both need IsPlaced(). Longitudes come out from -180 to 180. */
  Point ToLonLat(Point pixel) const;
  Point ToPixel(Point lonLat) const;

  /** As ToLonLat, with the height and the burst of this pixel for all, so that a shape around it stays whole. The model
   * must outlive it. */
  PointMapping ToLonLatAround(Point pixel) const;

  const Bursts& GetBursts() const
  {
    return m_Bursts;
  }

  /** At which height the image is placed, and what may put it off. */
  const Findings& Describe() const
  {
    return m_Findings;
  }

  bool KnowsMetres() const;

  /** In metres if KnowsMetres(), else in pixels. Unless the image is placed, north is its top. */
  Axes AxesAt(Point pixel) const;

private:
  SensorGeometry MapGeometry();
  SensorGeometry ChooseGeometry();
  /** In the pixels and ground rows of the image that the surface was made for. */
  Point OnSurface(Point pixel, double shift) const;

  Georeferencing m_Source;
  Rect m_Image;
  std::string m_Method;
  Findings m_Findings;
  Bursts m_Bursts;
  Geotransform m_ToWhole;
  std::shared_ptr<const Surface> m_Surface;
};

} // namespace otb::sar

#endif
