// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLand_h
#define otbSARLand_h

#include "otbSARMask.h"
#include "otbSAROverview.h"

namespace otb::sar
{

/** Where land is taken from. */
enum class LandSource
{
  /** Both that follow, or the image alone if it has no place on Earth. */
  Auto,
  /** The world coastline, corrected near the shore by the image. */
  Coastline,
  Image,
  None
};

/** The land of an image, on the cells of its overview. See docs/ships.md. Memory: a byte a cell. */
class Land : public Mask
{
public:
  /** Throws Error if the coastline is asked for by name and cannot be laid on the image. */
  Land(LandSource source, const Overview& overview, const GroundModel& ground, const Threads& threads);

  void Draw(const PlaneView<std::uint8_t>& flags) override;

  bool Covers(Index x, Index y) const
  {
    return *m_Cells.At(x / m_Step, y / m_Step) == Covered;
  }

  /** Whether the coastline could be wrong here without the image showing it: beside an islet, or land that is like the
   * sea. */
  bool IsDoubtful(Index x, Index y) const
  {
    return *m_Cells.At(x / m_Step, y / m_Step) == Doubtful;
  }

  /** Whether it covers any pixel; and whether it leaves too few to fit a law to. */
  bool IsAnywhere() const
  {
    return m_IsAnywhere;
  }
  bool IsEverywhere() const
  {
    return m_IsEverywhere;
  }

  const Findings& Describe() const
  {
    return m_Findings;
  }

private:
  enum Cell : std::uint8_t
  {
    Open,
    Covered,
    Doubtful
  };

  Index m_Step;
  Plane<std::uint8_t> m_Cells;
  bool m_IsAnywhere = false;
  bool m_IsEverywhere = false;
  Findings m_Findings;
};

} // namespace otb::sar

#endif
