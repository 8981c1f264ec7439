// SPDX-License-Identifier: Apache-2.0
#include "otbSARSurface.h"

#include "otbSARError.h"
#include "otbSARGroundModel.h"

#include <cmath>

namespace otb::sar
{
namespace
{

using Kind = HeightChoice::Kind;

// In metres. The coastline may be some hundred metres off, and lacks new harbours.
constexpr double ShoreWidth = 500;
// Under the tangent of any usual incidence, so that the slope does not lie over the shore in the image.
constexpr double ShoreSlope = 0.3;

/** The height that `surfaceUnder` gives back. Repeating it is enough on level ground; on a slope, bisection is. */
template <class TSurface>
double Settled(const TSurface& surfaceUnder)
{
  constexpr double tolerance = 0.01;
  double height = 0;
  for (int step = 0; step < 3; ++step)
  {
    if (const double before = std::exchange(height, surfaceUnder(height)); !(std::abs(height - before) > tolerance))
    {
      return height;
    }
  }
  double low = HeightChoice::Lowest;
  double high = HeightChoice::Highest;
  while (high - low > tolerance)
  {
    height = (low + high) / 2;
    (surfaceUnder(height) > height ? low : high) = height;
  }
  return height;
}

} // namespace

Surface::Surface(SensorGeometry geometry, HeightChoice choice, const Rect& image)
  : m_Geometry(std::move(geometry)), m_Choice(choice)
{
  if (!m_Geometry.terrain)
  {
    m_Choice = {Kind::Fixed};
    return;
  }
  if (m_Choice.kind == Kind::Auto)
  {
    LoadCoastline(image);
  }
  if (m_Choice.kind == Kind::Auto || m_Choice.kind == Kind::Sea)
  {
    LoadGeoid();
  }
  const std::array<std::string, 4> surfaces{
      "at sea level where the world coastline has sea, and else at the product's heights", "at sea level",
      "at the product's heights", Text(m_Choice.metres, " m over the ellipsoid")};
  m_Findings.notes.push_back(Text("Pixels are taken to lie ", surfaces[static_cast<std::size_t>(m_Choice.kind)],
                                  ". Set -height if they do not."));
}

void Surface::LoadCoastline(const Rect& image)
{
  std::vector<Point> places;
  for (const Point pixel : Lattice(image, 4))
  {
    if (const Point place = m_Geometry.toLonLat(pixel, m_Geometry.terrain(pixel));
        std::abs(place.y) <= 90 && IsFinite(place))
    {
      places.push_back(place);
    }
  }
  m_Coastline = places.empty() ? std::nullopt : Coastline::Around(places);
  if (!m_Coastline)
  {
    m_Choice.kind = Kind::Terrain;
    m_Findings.warnings.push_back(Text("The world coastline cannot be read, so ships may be placed some hundred metres "
                                       "off. ",
                                       WorldLand::Remedy, "; or set -height sea."));
    return;
  }
  const std::vector<Point>& marks = m_Geometry.seaMarks;
  const auto inland = std::count_if(marks.begin(), marks.end(),
                                    [&](Point mark) { return m_Coastline->DistanceToSea(mark) > ShoreWidth; });
  if (2 * static_cast<std::size_t>(inland) > marks.size())
  {
    m_Choice.kind = Kind::Sea;
    m_Findings.warnings.emplace_back("The image's control points have sea where the world coastline has land, so all "
                                     "of it is placed at sea level. For objects on land, set -height terrain.");
  }
}

void Surface::LoadGeoid()
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  OGRCoordinateTransformationOptions options;
  options.SetCoordinateOperation("+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=vgridshift "
                                 "+grids=egm96_15.gtx +multiplier=1 +step +proj=unitconvert +xy_in=rad +xy_out=deg",
                                 /*bReverseCT=*/false);
  m_Geoid.reset(OGRCreateCoordinateTransformation(nullptr, nullptr, options));
  if (!m_Geoid)
  {
    m_Findings.warnings.emplace_back("The geoid EGM96 is missing, so sea level is taken to be the ellipsoid, and ships "
                                     "may be placed up to 200 m off. Install proj-data.");
    return;
  }
  m_Geoid->SetEmitErrors(false);
}

double Surface::HeightAt(Point pixel, Point lonLat) const
{
  if (m_Choice.kind == Kind::Terrain)
  {
    return m_Geometry.terrain(pixel);
  }
  double sea = 0;
  if (Point place = lonLat; m_Geoid && (!IsFinite(place) || m_Geoid->Transform(1, &place.x, &place.y, &sea) == FALSE))
  {
    sea = 0;
  }
  const double rise = m_Choice.kind == Kind::Auto ? ShoreSlope * (m_Coastline->DistanceToSea(lonLat) - ShoreWidth) : 0;
  return rise > 0 ? sea + std::clamp(m_Geometry.terrain(pixel) - sea, -rise, rise) : sea;
}

double Surface::HeightOfPixel(Point pixel) const
{
  if (m_Choice.kind == Kind::Fixed || m_Choice.kind == Kind::Terrain)
  {
    return m_Choice.kind == Kind::Fixed ? m_Choice.metres : m_Geometry.terrain(pixel);
  }
  return Settled([&](double height) { return HeightAt(pixel, m_Geometry.toLonLat(pixel, height)); });
}

double Surface::HeightOfPlace(Point lonLat) const
{
  if (m_Choice.kind == Kind::Fixed || m_Choice.kind == Kind::Sea)
  {
    return m_Choice.kind == Kind::Fixed ? m_Choice.metres : HeightAt(Nowhere, lonLat);
  }
  return Settled([&](double height) { return HeightAt(m_Geometry.toPixel(lonLat, height), lonLat); });
}

} // namespace otb::sar
