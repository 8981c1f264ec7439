// SPDX-License-Identifier: Apache-2.0
//
// The plan: each kind of georeferencing gives two mappings, from pixels to longitude and latitude and back, which GDAL,
// PROJ or OTB compute. Sizes and headings on the ground come from the places of neighbouring pixels.
#include "otbSARGroundModel.h"

#include "otbSARGdal.h"

#include <gdal_alg.h>
#include <otbGenericRSTransform.h>
#include <otbSARMetadata.h>

#include <cmath>
#include <limits>
#include <set>

namespace otb::sar
{
namespace
{

constexpr Point Nowhere{std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};

/** Solving a spline takes time cubic in its points, so of a dense grid it gets one for each of these cells a side. */
constexpr int SplineCells = 36;

std::vector<GDAL_GCP> Thinned(std::vector<GDAL_GCP> points)
{
  if (points.size() <= std::size_t{SplineCells} * SplineCells)
  {
    return points;
  }
  OGREnvelope extent;
  for (const GDAL_GCP& point : points)
  {
    extent.Merge(point.dfGCPPixel, point.dfGCPLine);
  }
  std::set<std::pair<long, long>> taken;
  std::vector<GDAL_GCP> kept;
  for (const GDAL_GCP& point : points)
  {
    if (taken
            .emplace(std::lround(SplineCells * (point.dfGCPPixel - extent.MinX) / (extent.MaxX - extent.MinX + 1)),
                     std::lround(SplineCells * (point.dfGCPLine - extent.MinY) / (extent.MaxY - extent.MinY + 1)))
            .second)
    {
      kept.push_back(point);
    }
  }
  return kept;
}

/** OTB's model starts from a control point, and crashes on a ground-range product without its range conversions. */
bool HasUsableSensorModel(const Georeferencing& georeferencing)
{
  if (!georeferencing.sensor || georeferencing.controlPoints.empty() || !georeferencing.sensor->Has(MDStr::ProductType))
  {
    return false;
  }
  const auto& model = boost::any_cast<const SARParam&>((*georeferencing.sensor)[MDGeom::SAR]);
  const bool isGroundRange =
      std::set<std::string>{"GRD", "MGD", "GEC", "EEC"}.count((*georeferencing.sensor)[MDStr::ProductType]) > 0;
  return !model.orbits.empty() && !(isGroundRange && model.slantRangeToGroundRangeRecords.empty());
}

/** Takes ownership of a GDAL transformer, and gives its mappings from and to pixels; empty ones for null. */
std::pair<PointMapping, PointMapping> MappingsOf(void* transformer)
{
  if (transformer == nullptr)
  {
    return {};
  }
  const std::shared_ptr<void> owned(transformer, GDALDestroyTransformer);
  const auto mapping = [owned](int toPixel) -> PointMapping
  {
    return [owned, toPixel](Point point)
    {
      double height = 0;
      int succeeded = FALSE;
      GDALUseTransformer(owned.get(), toPixel, 1, &point.x, &point.y, &height, &succeeded);
      return succeeded != FALSE ? point : Nowhere;
    };
  };
  return {mapping(FALSE), mapping(TRUE)};
}

PointMapping Then(PointMapping first, PointMapping second)
{
  if (!first || !second)
  {
    return {};
  }
  return [first = std::move(first), second = std::move(second)](Point point) { return second(first(point)); };
}

using Vector = std::array<double, 3>;

Vector EarthCentred(Point lonLat)
{
  constexpr double flattening = 1 / SRS_WGS84_INVFLATTENING;
  constexpr double eccentricitySquared = flattening * (2 - flattening);
  const double lon = lonLat.x * M_PI / 180;
  const double lat = lonLat.y * M_PI / 180;
  const double radius = SRS_WGS84_SEMIMAJOR / std::sqrt(1 - eccentricitySquared * std::sin(lat) * std::sin(lat));
  return {radius * std::cos(lat) * std::cos(lon), radius * std::cos(lat) * std::sin(lon),
          radius * (1 - eccentricitySquared) * std::sin(lat)};
}

/** Metres east and north from one place to another close by. Unlike a difference of angles, it holds at the poles. */
Point EastNorth(Point from, Point to)
{
  const Vector start = EarthCentred(from);
  const Vector end = EarthCentred(to);
  const Vector step{end[0] - start[0], end[1] - start[1], end[2] - start[2]};
  const double lon = from.x * M_PI / 180;
  const double lat = from.y * M_PI / 180;
  return {step[1] * std::cos(lon) - step[0] * std::sin(lon),
          step[2] * std::cos(lat) - std::sin(lat) * (step[0] * std::cos(lon) + step[1] * std::sin(lon))};
}

} // namespace

bool IsFinite(Point point)
{
  return std::isfinite(point.x) && std::isfinite(point.y);
}

PointMapping Reprojection(const OGRSpatialReference& from, const OGRSpatialReference& to)
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::shared_ptr<OGRCoordinateTransformation> transformation(OGRCreateCoordinateTransformation(&from, &to));
  if (!transformation)
  {
    return {};
  }
  transformation->SetEmitErrors(false);
  return [transformation](Point point)
  { return IsFinite(point) && transformation->Transform(1, &point.x, &point.y) != FALSE ? point : Nowhere; };
}

double LongitudeNear(double longitude, double near)
{
  return longitude - 360 * std::nearbyint((longitude - near) / 360);
}

GroundModel::GroundModel(Georeferencing georeferencing, const Rect& image)
  : m_Source(std::move(georeferencing)), m_Image(image)
{
  if (!m_Source.crs.empty())
  {
    PlaceByMap();
  }
  else if (m_Source.controlPoints.size() >= (HasUsableSensorModel(m_Source) ? 9U : 3U) &&
           !m_Source.controlPointCrs.empty())
  {
    PlaceByControlPoints();
  }
  else if (!m_Source.rpc.empty())
  {
    PlaceByRpc();
  }
  else if (HasUsableSensorModel(m_Source))
  {
    PlaceBySensor();
  }
  if (!m_Method.empty() && !(IsPlaced() && IsPlausible()))
  {
    m_ToLonLat = m_ToPixel = nullptr;
  }
}

bool GroundModel::IsPlausible() const
{
  const Point middle{static_cast<double>(m_Image.width) / 2, static_cast<double>(m_Image.height) / 2};
  const auto [column, row] = AxesAt(middle);
  const double longest = std::max(std::hypot(column.x, column.y), std::hypot(row.x, row.y));
  return std::abs(ToLonLat(middle).y) <= 90 && std::abs(column.x * row.y - column.y * row.x) > 1e-3 * longest * longest;
}

void GroundModel::PlaceByMap()
{
  const OGRSpatialReference system = FromWkt(m_Source.crs);
  const Geotransform& transform = m_Source.transform;
  const PointMapping toLonLat = Reprojection(system, LonLatSystem());
  PointMapping toMap = Reprojection(LonLatSystem(), system);
  if (!toLonLat || !toMap)
  {
    // A local grid is nowhere on Earth, but has a unit.
    const auto& c = transform.coefficients;
    const double metres = system.GetLinearUnits();
    if (system.IsGeographic() == FALSE && !m_Source.pixelSize)
    {
      m_Source.pixelSize = {metres * std::hypot(c[1], c[4]), metres * std::hypot(c[2], c[5])};
    }
    return;
  }
  if (system.IsGeographic() != FALSE)
  {
    const double middle =
        transform({static_cast<double>(m_Image.width) / 2, static_cast<double>(m_Image.height) / 2}).x;
    toMap = Then(toMap, [middle](Point point) { return Point{LongitudeNear(point.x, middle), point.y}; });
  }
  m_ToLonLat = Then(transform, toLonLat);
  m_ToPixel = Then(toMap, transform.Inverse());
  m_Method = "its geotransform";
}

void GroundModel::PlaceByControlPoints()
{
  m_Method = "its control points";
  const PointMapping toLonLat = Reprojection(FromWkt(m_Source.controlPointCrs), LonLatSystem());
  if (!toLonLat)
  {
    return;
  }
  // On a plane, the spline meets neither the antimeridian nor the converging meridians.
  std::vector<GDAL_GCP> points = Thinned(m_Source.GdalControlPoints());
  const Point middle = toLonLat(m_Source.controlPoints[m_Source.controlPoints.size() / 2].ground);
  OGRSpatialReference plane = LonLatSystem();
  plane.SetAE(middle.y, middle.x, 0, 0);
  const PointMapping toPlane = Reprojection(LonLatSystem(), plane);
  for (GDAL_GCP& point : points)
  {
    const Point onPlane = toPlane ? toPlane(toLonLat({point.dfGCPX, point.dfGCPY})) : Nowhere;
    if (!IsFinite(onPlane))
    {
      return;
    }
    point.dfGCPX = onPlane.x;
    point.dfGCPY = onPlane.y;
  }
  const auto count = static_cast<int>(points.size());
  const auto [fromPixel, toPixel] = MappingsOf(GDALCreateTPSTransformer(count, points.data(), FALSE));
  m_ToLonLat = Then(fromPixel, Reprojection(plane, LonLatSystem()));
  m_ToPixel = Then(toPlane, toPixel);
}

void GroundModel::PlaceByRpc()
{
  CPLStringList items = ToStringList(m_Source.rpc);
  GDALRPCInfoV2 model{};
  const bool complete = GDALExtractRPCInfoV2(items.List(), &model) != FALSE;
  // Axes are differences over one pixel, so the inverse must converge well below that.
  constexpr double toleranceInPixels = 1e-5;
  items.Clear();
  items.SetNameValue("RPC_MAX_ITERATIONS", "100");
  std::tie(m_ToLonLat, m_ToPixel) =
      MappingsOf(complete ? GDALCreateRPCTransformerV2(&model, FALSE, toleranceInPixels, items.List()) : nullptr);
  m_Method = "its RPCs, at height 0";
}

void GroundModel::PlaceBySensor()
{
  const auto mapping = [sensor = m_Source.sensor](bool toPixel) -> PointMapping
  {
    const auto model = GenericRSTransform<>::New();
    if (toPixel)
    {
      model->SetOutputImageMetadata(sensor.get());
    }
    else
    {
      model->SetInputImageMetadata(sensor.get());
    }
    model->InstantiateTransform();
    return [model, sensor](Point point)
    {
      const auto result = model->TransformPoint(itk::Point<double, 2>(std::array{point.x, point.y}.data()));
      return Point{result[0], result[1]};
    };
  };
  m_ToLonLat = Then(m_Source.transform, mapping(false));
  m_ToPixel = Then(mapping(true), m_Source.transform.Inverse());
  m_Method = "its SAR sensor model";
}

Point GroundModel::ToLonLat(Point pixel) const
{
  const Point place = m_ToLonLat(pixel);
  return {LongitudeNear(place.x, 0), place.y};
}

Point GroundModel::ToPixel(Point lonLat) const
{
  return m_ToPixel(lonLat);
}

bool GroundModel::KnowsMetres() const
{
  return IsPlaced() || m_Source.pixelSize;
}

GroundModel::Axes GroundModel::AxesAt(Point pixel) const
{
  if (!IsPlaced())
  {
    const Point size = m_Source.pixelSize.value_or(Point{1, 1});
    return {{size.x, 0}, {0, -size.y}};
  }
  const Point here = ToLonLat(pixel);
  return {EastNorth(here, ToLonLat({pixel.x + 1, pixel.y})), EastNorth(here, ToLonLat({pixel.x, pixel.y + 1}))};
}

} // namespace otb::sar
