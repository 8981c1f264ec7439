// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAreaGrowth_h
#define otbSARAreaGrowth_h

#include "otbSARPlane.h"

#include <vector>

namespace otb::sar
{

/** Grows seeds into the pixels around them that have changed enough, on the same side. Memory: a byte a pixel, and the
 * rims of the seeds. */
class AreaGrowth
{
public:
  /** In steps to any of the 8 neighbours. It bounds the margin of a tile; a wider area has seeds of its own. */
  static constexpr Index Reach = 16;

  enum Flag : std::uint8_t
  {
    Vanishing = 1,
    MayJoin = 2,
    Changed = 4
  };

  /** Clears the flags. They are final at Reach from a cut through the image. */
  void Reset(const Rect& area);

  const PlaneView<std::uint8_t>& Flags() const
  {
    return m_Flags;
  }

  /** The first step: the pixels of a block that join a seed beside them. It changes nothing. */
  std::vector<Index> RimIn(const Rect& block) const;

  /** Takes the rims of all blocks. */
  void GrowFrom(std::vector<Index> rim);

private:
  Plane<std::uint8_t> m_Flags;
};

} // namespace otb::sar

#endif
