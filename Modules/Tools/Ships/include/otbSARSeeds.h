// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeeds_h
#define otbSARSeeds_h

#include "otbSARCFARThreshold.h"
#include "otbSARLand.h"
#include "otbSARShipScale.h"

#include <map>

namespace otb::sar
{

/** A pixel at which to look for a ship. */
struct Seed
{
  std::int32_t x = 0;
  float score = 0;
  /** False for one that stands for a bright patch of the overview. */
  bool isDetection = true;
  /** An object has been made of it. */
  bool isTaken = false;
};

/** By their row. */
using Seeds = std::map<Index, std::vector<Seed>>;

/** What the overview adds where the pixel test is blind: in a ship that fills the ring, and in a picture whose ceiling
 * is under the threshold. */
class BrightPatches
{
public:
  /** It is empty if no ship can be longer than the guard, and the image is no picture. */
  BrightPatches(const Overview& overview, const Land& land, const ShipScale& scale, const Ring& ring, double pfa,
                const Threads& threads);

  Seeds TakeSeeds()
  {
    return std::move(m_Seeds);
  }

  /** The mean amplitude of the sea on some hundred pixels around this one, or NaN. */
  float SeaAt(Index x, Index y) const;

private:
  Seeds m_Seeds;
  Index m_BlockSide;
  Plane<float> m_Sea;
};

} // namespace otb::sar

#endif
