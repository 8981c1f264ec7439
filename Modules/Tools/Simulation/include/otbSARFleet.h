// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFleet_h
#define otbSARFleet_h

#include "otbSARGroundModel.h"

#include <functional>

namespace otb::sar
{

struct FleetSettings
{
  std::uint64_t seed = 1;
  Index ships = 0;
  /** The least and the greatest: in metres; and in dB of a hull's mean power over the sea's. */
  std::array<double, 2> lengths{60, 330};
  std::array<double, 2> contrasts{18, 36};
};

/** A simulated ship. Places are in pixels, and their rows are ground rows. */
struct SimulatedShip
{
  struct Scatterer
  {
    Point place;
    double amplitude = 0;
  };

  Point centre;
  /** The step of one metre towards the bow. */
  Point direction;
  double length = 0;
  double width = 0;
  double contrast = 0;
  /** Its area in pixels; and its summed power over that of one pixel of the sea. */
  double area = 0;
  double energy = 0;
  std::vector<Scatterer> scatterers;
};

/** Ships at random places and headings in a region of a debursted image: a kilometre from each other, and 700 m from
 * land. A hull is a sixth as wide as long, and has a scatterer of log-normal strength every 4 m. Throws Error if they
 * do not fit. */
std::vector<SimulatedShip> LayOutFleet(const FleetSettings& settings, const Rect& region, const GroundModel& ground,
                                       const std::function<bool(Point)>& isLand);

} // namespace otb::sar

#endif
