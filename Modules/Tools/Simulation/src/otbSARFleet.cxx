// SPDX-License-Identifier: Apache-2.0
#include "otbSARFleet.h"

#include "otbSARError.h"
#include "otbSARRandom.h"

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr double ShipSpacing = 1000;
constexpr double LandSpacing = 700;

bool IsClear(Point centre, double length, const Rect& region, const GroundModel::Axes& axes,
             const std::function<bool(Point)>& isLand)
{
  constexpr int rings = 12;
  constexpr int spokes = 48;
  for (int index = 0; index < rings * spokes; ++index)
  {
    const int ring = index / spokes + 1;
    const double radius = (LandSpacing + length / 2) * ring / rings;
    const double angle = 2 * M_PI * index / spokes;
    const Point step = axes.InPixels({radius * std::cos(angle), radius * std::sin(angle)});
    const Point place{centre.x + step.x, centre.y + step.y};
    if (isLand(place) ||
        (radius < length && Rect{std::lround(place.x), std::lround(place.y), 1, 1}.Within(region).Area() == 0))
    {
      return false;
    }
  }
  return true;
}

void BuildHull(PositionEngine& engine, const GroundModel::Axes& axes, SimulatedShip& ship)
{
  constexpr double scattererSpacing = 4;
  const double heading = 2 * M_PI * engine.Uniform();
  ship.direction = axes.InPixels({std::sin(heading), std::cos(heading)});
  const Point beam = axes.InPixels({std::cos(heading), -std::sin(heading)});
  ship.width = ship.length / 6;
  ship.area = ship.length * ship.width / std::abs(axes.Area());
  ship.energy = FromDecibels(ship.contrast) * ship.area;
  const Rect cells{0, 0, 1 + std::lround(ship.length / scattererSpacing),
                   1 + std::lround(ship.width / scattererSpacing)};
  for (Index index = 0; index < cells.Area(); ++index)
  {
    const Rect cell = cells.Nth(index);
    const double along =
        ship.length * ((static_cast<double>(cell.x) + engine.Uniform()) / static_cast<double>(cells.width) - 0.5);
    const double across =
        ship.width * ((static_cast<double>(cell.y) + engine.Uniform()) / static_cast<double>(cells.height) - 0.5);
    // The last tenth tapers to the bow.
    const double taper = std::min(1.0, 10 * (0.5 - along / ship.length));
    const double amplitude = std::exp(0.8 * engine.Gaussian());
    if (std::abs(across) <= taper * ship.width / 2 || ship.scatterers.empty())
    {
      ship.scatterers.push_back({{ship.centre.x + along * ship.direction.x + across * beam.x,
                                  ship.centre.y + along * ship.direction.y + across * beam.y},
                                 amplitude});
    }
  }
}

} // namespace

std::vector<SimulatedShip> LayOutFleet(const FleetSettings& settings, const Rect& region, const GroundModel& ground,
                                       const std::function<bool(Point)>& isLand)
{
  constexpr Index triesPerShip = 200;
  std::vector<SimulatedShip> ships;
  for (Index attempt = 0; static_cast<Index>(ships.size()) < settings.ships; ++attempt)
  {
    if (attempt == triesPerShip * settings.ships)
    {
      throw Error("Only ", ships.size(), " of ", settings.ships,
                  " ships fit on the sea of this scene. Ask for fewer, or for more sea.");
    }
    PositionEngine engine(settings.seed, Stream::Placement, attempt, 0);
    const auto between = [&](double low, double high) { return low + (high - low) * engine.Uniform(); };
    SimulatedShip ship;
    ship.centre = {between(static_cast<double>(region.x), static_cast<double>(region.Right())),
                   between(static_cast<double>(region.y), static_cast<double>(region.Bottom()))};
    ship.length = between(settings.lengths[0], settings.lengths[1]);
    ship.contrast = between(settings.contrasts[0], settings.contrasts[1]);
    const GroundModel::Axes axes = ground.AxesAt(ship.centre);
    const auto isNear = [&](const SimulatedShip& other)
    {
      return std::hypot((other.centre.x - ship.centre.x) * std::hypot(axes.column.x, axes.column.y),
                        (other.centre.y - ship.centre.y) * std::hypot(axes.row.x, axes.row.y)) < ShipSpacing;
    };
    if (std::none_of(ships.begin(), ships.end(), isNear) && IsClear(ship.centre, ship.length, region, axes, isLand))
    {
      BuildHull(engine, axes, ship);
      ships.push_back(std::move(ship));
    }
  }
  return ships;
}

} // namespace otb::sar
