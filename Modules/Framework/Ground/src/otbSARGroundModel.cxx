// SPDX-License-Identifier: Apache-2.0
//
// The plan: each kind of georeferencing gives a SensorGeometry, and a Surface gives the height at which to use it.
// Sizes and headings on the ground come from the places of neighbouring pixels.
#include "otbSARGroundModel.h"

#include "otbSARGdal.h"
#include "otbSARGeometries.h"

#include <cmath>

namespace otb::sar
{
namespace
{

GroundModel::Axes AxesOf(const PointMapping& toLonLat, Point pixel)
{
  const Point here = toLonLat(pixel);
  return {EastNorth(here, toLonLat({pixel.x + 1, pixel.y})), EastNorth(here, toLonLat({pixel.x, pixel.y + 1}))};
}

bool IsPlausible(const SensorGeometry& geometry, const Rect& image)
{
  if (!geometry.toLonLat)
  {
    return false;
  }
  const Point middle{static_cast<double>(image.width) / 2, static_cast<double>(image.height) / 2};
  const double height = geometry.terrain ? geometry.terrain(middle) : 0;
  const auto [column, row] = AxesOf([&](Point pixel) { return geometry.toLonLat(pixel, height); }, middle);
  const double longest = std::max(std::hypot(column.x, column.y), std::hypot(row.x, row.y));
  return std::abs(geometry.toLonLat(middle, height).y) <= 90 &&
         std::abs(column.x * row.y - column.y * row.x) > 1e-3 * longest * longest;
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

bool MeetsControlPoints(const SensorGeometry& geometry, const Bursts& bursts,
                        const std::vector<Georeferencing::ControlPoint>& points)
{
  // In metres. Control points may name the centres or the corners of pixels that are 40 m wide.
  constexpr double tolerance = 50;
  const auto isMet = [&](const Georeferencing::ControlPoint& point)
  {
    const Point place = geometry.toLonLat({point.pixel.x, bursts.GroundRowOf(point.pixel.y)}, point.height);
    return (EarthCentred({place}) - EarthCentred({point.ground})).GetNorm() < tolerance;
  };
  return 2 * static_cast<std::size_t>(std::count_if(points.begin(), points.end(), isMet)) >= points.size();
}

GroundModel::GroundModel(Georeferencing georeferencing, const Rect& image, HeightChoice height)
  : m_Source(std::move(georeferencing)), m_Image(image)
{
  SensorGeometry geometry = ChooseGeometry();
  m_Method = geometry.name;
  if (!IsPlausible(geometry, image))
  {
    m_Findings = {};
    return;
  }
  if (!geometry.terrain && (height.kind == HeightChoice::Kind::Sea || height.kind == HeightChoice::Kind::Fixed))
  {
    m_Findings.warnings.push_back("-height has no effect: the image is placed by " + m_Method +
                                  ", which cannot tell how height moves a pixel.");
  }
  m_Surface = std::make_shared<Surface>(std::move(geometry), height, image);
  m_Findings.Add(m_Surface->Describe());
}

SensorGeometry GroundModel::ChooseGeometry()
{
  if (!m_Source.crs.empty())
  {
    return MapGeometry();
  }
  m_Bursts = m_Source.bursts;
  if (m_Source.geometry)
  {
    return *m_Source.geometry;
  }
  const bool hasSensor = HasUsableSensorModel(m_Source);
  if (Bursts bursts; hasSensor)
  {
    // A crop that GDAL has made keeps the model of the whole.
    if (SensorGeometry geometry = OrbitGeometryOfSensor(m_Source, bursts);
        geometry.toLonLat && MeetsControlPoints(geometry, bursts, m_Source.controlPoints))
    {
      m_Bursts = bursts;
      return geometry;
    }
  }
  if (m_Source.controlPoints.size() >= (hasSensor ? 9U : 3U) && !m_Source.controlPointCrs.empty())
  {
    m_Bursts = m_Bursts.All().size() > 1 ? m_Bursts : BurstsOfControlPoints(m_Source);
    return ControlPointGeometry(m_Source, m_Bursts, m_Findings);
  }
  if (!m_Source.rpc.empty())
  {
    return RpcGeometry(m_Source.rpc);
  }
  return hasSensor ? OtbGeometryOfSensor(m_Source) : SensorGeometry();
}

SensorGeometry GroundModel::MapGeometry()
{
  const OGRSpatialReference system = FromWkt(m_Source.crs);
  const Geotransform& transform = m_Source.transform;
  const PointMapping toLonLat = Reprojection(system, LonLatSystem());
  const PointMapping toMap = Reprojection(LonLatSystem(), system);
  const bool isGeographic = system.IsGeographic() != FALSE;
  if (!toLonLat || !toMap)
  {
    // A local grid is nowhere on Earth, but has a unit.
    const auto& c = transform.coefficients;
    const double metres = system.GetLinearUnits();
    if (!isGeographic && !m_Source.pixelSize)
    {
      m_Source.pixelSize = {metres * std::hypot(c[1], c[4]), metres * std::hypot(c[2], c[5])};
    }
    return {};
  }
  const double middle = transform({static_cast<double>(m_Image.width) / 2, static_cast<double>(m_Image.height) / 2}).x;
  return {"its geotransform", [=](Point pixel, double /*height*/) { return toLonLat(transform(pixel)); },
          [=, toPixel = transform.Inverse()](Point lonLat, double /*height*/)
          {
            const Point point = toMap(lonLat);
            return toPixel({isGeographic ? LongitudeNear(point.x, middle) : point.x, point.y});
          }};
}

GroundModel GroundModel::Part(Index x, Index y, Point step, const Rect& image) const
{
  GroundModel part = *this;
  part.m_Source = m_Source.From(x, y, step);
  part.m_Image = image;
  part.m_ToWhole = m_ToWhole.From(x, y, step);
  std::vector<Bursts::Burst> bursts = m_Bursts.All();
  for (Bursts::Burst& burst : bursts)
  {
    burst = {(burst.firstRow - static_cast<double>(y)) / step.y, burst.shift / step.y};
  }
  part.m_Bursts = Bursts(bursts);
  return part;
}

GroundModel GroundModel::Deburst() const
{
  GroundModel continuous = *this;
  continuous.m_Bursts = Bursts();
  continuous.m_Image.height -= std::lround(m_Bursts.ShiftAt(static_cast<double>(m_Image.height - 1)));
  return continuous;
}

Point GroundModel::OnSurface(Point pixel, double shift) const
{
  return m_ToWhole({pixel.x, pixel.y - shift});
}

PointMapping GroundModel::ToLonLatAround(Point pixel) const
{
  const double shift = m_Bursts.ShiftAt(pixel.y);
  return [this, shift, height = m_Surface->HeightOfPixel(OnSurface(pixel, shift))](Point near)
  {
    const Point place = m_Surface->Geometry().toLonLat(OnSurface(near, shift), height);
    return Point{LongitudeNear(place.x, 0), place.y};
  };
}

Point GroundModel::ToLonLat(Point pixel) const
{
  return ToLonLatAround(pixel)(pixel);
}

Point GroundModel::ToPixel(Point lonLat) const
{
  const Point pixel = m_ToWhole.Inverse()(m_Surface->Geometry().toPixel(lonLat, m_Surface->HeightOfPlace(lonLat)));
  return {pixel.x, m_Bursts.RowOf(pixel.y)};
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
  return AxesOf(ToLonLatAround(pixel), pixel);
}

} // namespace otb::sar
