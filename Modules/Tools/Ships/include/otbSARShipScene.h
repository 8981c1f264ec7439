// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShipScene_h
#define otbSARShipScene_h

#include "otbSARLand.h"
#include "otbSARShipScale.h"

#include <mutex>

namespace otb::sar
{

/** One swath, as the stages after the pixel test see it. */
struct ShipScene
{
  /** One for each polarisation, with the land and all that -mask covers. */
  std::vector<Scene> amplitudes;
  /** The one of them that the overview shows. */
  std::size_t overviewed = 0;
  GroundModel ground;
  ShipScale scale;
  std::shared_ptr<Land> land;
  /** May be null. */
  std::shared_ptr<Mask> userMask;
  /** See Overview. */
  std::optional<float> ceiling;
  Threads threads{};
  /** For a thread to hold while it reads `amplitudes` or draws `userMask` beside others. */
  std::shared_ptr<std::mutex> reading = std::make_shared<std::mutex>();
};

struct ShipRules
{
  /** In pixels. Unset, the shapes decide. */
  std::optional<Index> merge;
  Index minimumArea = 1;
  Index maximumArea = std::numeric_limits<Index>::max();
  /** More objects than this stop the run. */
  Index mostObjects = std::numeric_limits<Index>::max();
  /** That of the pixel test, which finds all that is shorter. */
  int guard = 0;
};

} // namespace otb::sar

#endif
