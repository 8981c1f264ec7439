// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROrderedLevels_h
#define otbSAROrderedLevels_h

#include "otbSARRing.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** For each pixel of `levels`: the amplitude of OrderedRank in its ring, to 1/32 dB, and how many pixels the ring has.
 *
 * A histogram slides down each column, so the cost for a pixel grows with the ring's side. `amplitude` holds the rings.
 */
void FindOrderedLevels(const PlaneView<const float>& amplitude, const Ring& ring, const Threads& threads,
                       const PlaneView<float>& levels, const PlaneView<float>& counts);

} // namespace otb::sar

#endif
