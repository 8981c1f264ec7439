// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGeoreferencing_h
#define otbSARGeoreferencing_h

#include "otbSARBursts.h"
#include "otbSARGdal.h"
#include "otbSARPlane.h"

#include <itkImageBase.h>
#include <otbImageMetadata.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** So much of the way from one point to another. */
inline Point Between(Point from, Point to, double share)
{
  return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

/** Points spread evenly over a rectangle, its outline included, row by row. */
std::vector<Point> Lattice(const Rect& rect, int intervals);

/** GDAL's six coefficients, from image to map. */
struct Geotransform
{
  std::array<double, 6> coefficients{0, 1, 0, 0, 0, 1};

  Point operator()(Point point) const;
  Geotransform Inverse() const;
  bool IsIdentity() const;

  /** The same for pixels that start at column x and row y, and are `step` times as large. */
  Geotransform From(Index x, Index y, Point step) const;
};

struct SensorGeometry;

/** All that ties an image to the ground. OTB's own images lose a geotransform's rotation, and most RPCs. */
struct Georeferencing
{
  struct ControlPoint
  {
    Point pixel;
    Point ground;
    double height = 0;
  };

  Geotransform transform;
  /** WKT, or empty. */
  std::string crs;
  std::vector<ControlPoint> controlPoints;
  std::string controlPointCrs;
  /** GDAL's RPC metadata, as KEY=VALUE. */
  std::vector<std::string> rpc;
  /** Metadata with one of OTB's sensor models, whose coordinates `transform` gives. */
  std::shared_ptr<const ImageMetadata> sensor;
  /** In metres along a row and down a column, for an image that has nothing better. */
  std::optional<Point> pixelSize;
  /** What a product tells of its own pixels. A part of the image has neither: see GroundModel::Part. */
  std::shared_ptr<const SensorGeometry> geometry;
  Bursts bursts = Bursts();
  /** The way that the radar flies across the image, if that is known. */
  std::optional<Axis> azimuth;

  static Georeferencing FromDataset(GDALDataset& dataset);
  static Georeferencing FromImage(const itk::ImageBase<2>& image);

  bool HasGround() const;

  /** The georeferencing of a part of the image that starts at this pixel, and whose pixels are `step` times as large.
   */
  Georeferencing From(Index x, Index y, Point step = {1, 1}) const;

  void WriteTo(GDALDataset& dataset) const;

  /** GDAL's form of the control points. It points into static text, and needs no freeing. */
  std::vector<GDAL_GCP> GdalControlPoints() const;
};

} // namespace otb::sar

#endif
