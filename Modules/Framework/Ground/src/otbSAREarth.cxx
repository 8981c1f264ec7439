// SPDX-License-Identifier: Apache-2.0
#include "otbSAREarth.h"

#include <ogr_srs_api.h>

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr double Flattening = 1 / SRS_WGS84_INVFLATTENING;
constexpr double EccentricitySquared = Flattening * (2 - Flattening);
constexpr double Degree = M_PI / 180;

double NormalRadius(double sinLatitude)
{
  return SRS_WGS84_SEMIMAJOR / std::sqrt(1 - EccentricitySquared * sinLatitude * sinLatitude);
}

} // namespace

Vector3 EarthCentred(const Place& place)
{
  const double lon = place.lonLat.x * Degree;
  const double lat = place.lonLat.y * Degree;
  const double radius = NormalRadius(std::sin(lat));
  const double fromAxis = (radius + place.height) * std::cos(lat);
  return {std::array{fromAxis * std::cos(lon), fromAxis * std::sin(lon),
                     (radius * (1 - EccentricitySquared) + place.height) * std::sin(lat)}
              .data()};
}

// Bowring's formula (Survey Review 23, 1976), good to a micrometre within 10 km of the ellipsoid.
Place PlaceOf(const Vector3& position)
{
  constexpr double major = SRS_WGS84_SEMIMAJOR;
  const double fromAxis = std::hypot(position[0], position[1]);
  const double reduced = std::atan2(position[2], (1 - Flattening) * fromAxis);
  const double lat =
      std::atan2(position[2] + EccentricitySquared * major / (1 - Flattening) * std::pow(std::sin(reduced), 3),
                 fromAxis - EccentricitySquared * major * std::pow(std::cos(reduced), 3));
  return {{std::atan2(position[1], position[0]) / Degree, lat / Degree},
          fromAxis * std::cos(lat) + position[2] * std::sin(lat) - major * major / NormalRadius(std::sin(lat))};
}

GroundAxes GroundAxes::NorthUp(const Vector3& centre, bool isPlaced)
{
  const auto vector = [](double x, double y, double z) { return Vector3(std::array{x, y, z}.data()); };
  if (!isPlaced)
  {
    return {centre, vector(1, 0, 0), vector(0, 1, 0), isPlaced};
  }
  const Point lonLat = PlaceOf(centre).lonLat;
  const double lon = lonLat.x * Degree;
  const double lat = lonLat.y * Degree;
  return {centre, vector(-std::sin(lon), std::cos(lon), 0),
          vector(-std::sin(lat) * std::cos(lon), -std::sin(lat) * std::sin(lon), std::cos(lat)), isPlaced};
}

GroundAxes GroundAxes::TurnedTo(const Vector3& direction) const
{
  const Point level = Of(direction);
  return {centre, UnitVector(right * level.y - top * level.x), UnitVector(right * level.x + top * level.y), isPlaced};
}

Point EastNorth(Point from, Point to)
{
  const Vector3 step = EarthCentred({to}) - EarthCentred({from});
  const double lon = from.x * Degree;
  const double lat = from.y * Degree;
  return {step[1] * std::cos(lon) - step[0] * std::sin(lon),
          step[2] * std::cos(lat) - std::sin(lat) * (step[0] * std::cos(lon) + step[1] * std::sin(lon))};
}

double LongitudeNear(double longitude, double near)
{
  return longitude - 360 * std::nearbyint((longitude - near) / 360);
}

} // namespace otb::sar
