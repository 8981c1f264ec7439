// SPDX-License-Identifier: Apache-2.0
#include "otbSARGroundGrid.h"

#include "otbSARError.h"
#include "otbSARGroundModel.h"
#include "otbSARSensorGeometry.h"

namespace otb::sar
{
namespace
{

Georeferencing GeoreferencingOf(const GroundAxes& axes, Point spacing, const Rect& image)
{
  const Point corner{-spacing.x * static_cast<double>(image.width) / 2,
                     spacing.y * static_cast<double>(image.height) / 2};
  Georeferencing georeferencing;
  georeferencing.azimuth = Axis::Rows;
  OGRSpatialReference system;
  if (axes.isPlaced)
  {
    const Place place = PlaceOf(axes.centre);
    // Nearer to a pole, PROJ puts this projection metres off.
    if (std::abs(place.lonLat.y) > 89.99)
    {
      throw Error("The centre of the image is within a kilometre of a pole. Give one that is farther from it.");
    }
    const Point top = GroundAxes::NorthUp(axes.centre, true).Of(axes.top);
    system.SetProjCS("Ground range and azimuth");
    system.SetWellKnownGeogCS("WGS84");
    // With this scale, a metre of the map is a metre at the height of the ground.
    system.SetHOMAC(place.lonLat.y, place.lonLat.x, 0, std::fmod(360 - std::atan2(top.x, top.y) * 180 / M_PI, 360),
                    1 + place.height / MeanEarthRadius, 0, 0);
    georeferencing.transform = {{corner.x, spacing.x, 0, corner.y, 0, -spacing.y}};
  }
  else
  {
    system.SetLocalCS("Scene");
    system.SetLinearUnits(SRS_UL_METER, 1);
    const Vector3 start = axes.At(corner);
    georeferencing.transform = {{start[0], spacing.x * axes.right[0], -spacing.y * axes.top[0], start[1],
                                 spacing.x * axes.right[1], -spacing.y * axes.top[1]}};
  }
  georeferencing.crs = ToWkt(&system);
  return georeferencing;
}

std::function<Vector3(Point)> PositionsOf(const GroundAxes& axes, const Georeferencing& georeferencing)
{
  const Geotransform toMap = georeferencing.transform;
  if (!axes.isPlaced)
  {
    return [=](Point pixel) { return Vector3(std::array{toMap(pixel).x, toMap(pixel).y, axes.centre[2]}.data()); };
  }
  const OGRSpatialReference system = FromWkt(georeferencing.crs);
  OGRSpatialReference lonLatSystem;
  lonLatSystem.CopyGeogCSFrom(&system);
  lonLatSystem.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return [toMap, toLonLat = Reprojection(system, lonLatSystem), height = PlaceOf(axes.centre).height](Point pixel)
  {
    constexpr double farthest = 2e6;
    const Point map = toMap(pixel);
    const Point lonLat = toLonLat && std::hypot(map.x, map.y) < farthest ? toLonLat(map) : Nowhere;
    if (!IsFinite(lonLat))
    {
      throw Error("No map can hold an image that is thousands of kilometres wide. Give a smaller size.");
    }
    return EarthCentred({lonLat, height});
  };
}

Index BlockSide(Index length, Index largest)
{
  Index side = largest;
  while (side > 2 && side / 2 >= length)
  {
    side /= 2;
  }
  return side;
}

} // namespace

GroundGrid::GroundGrid(const GroundAxes& axes, Point spacing, const Rect& image)
  : m_Image(image),
    m_Georeferencing(GeoreferencingOf(axes, spacing, image)),
    m_Positions(Domain(), PositionsOf(axes, m_Georeferencing))
{
}

Rect GroundGrid::Block() const
{
  return {0, 0, BlockSide(m_Image.width, LargestBlock.width), BlockSide(m_Image.height, LargestBlock.height)};
}

Rect GroundGrid::Domain() const
{
  const Rect block = Block();
  return {0, 0, DivideRoundingUp(m_Image.width, block.width) * block.width,
          DivideRoundingUp(m_Image.height, block.height) * block.height};
}

} // namespace otb::sar
