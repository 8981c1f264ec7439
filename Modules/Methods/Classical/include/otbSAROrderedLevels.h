// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROrderedLevels_h
#define otbSAROrderedLevels_h

#include "otbSARRing.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** The amplitude of OrderedRank in each pixel's ring, to 1/32 dB, for a block of columns.
 *
 * A histogram slides down each column, so the cost for a pixel grows with the ring's side. */
class OrderedLevels
{
public:
  /** `amplitude` holds the rings of the block, and `counts` how many pixels each of them has. */
  OrderedLevels(const PlaneView<const float>& amplitude, const Ring& ring, const Rect& block,
                const PlaneView<const float>& counts);

  /** Gives each pixel a level that is no higher than its own, at a small part of the cost. */
  void FindLowerBounds(const PlaneView<float>& levels) const;

  /** Gives their levels to the pixels that `wanted` marks with MaskDetection, or to all if it has no data. */
  void Find(const PlaneView<const std::uint8_t>& wanted, const PlaneView<float>& levels) const;

private:
  Ring m_Ring;
  Rect m_Block;
  PlaneView<const float> m_Counts;
  Plane<std::int16_t> m_Bins;
};

} // namespace otb::sar

#endif
