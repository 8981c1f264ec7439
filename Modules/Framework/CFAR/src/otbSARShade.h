// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShade_h
#define otbSARShade_h

#include "otbSARCoarseLevel.h"

namespace otb::sar
{

/** Finds the patches of a block that lie on the dark side of an edge. They give no false alarm, and in a sample they
 * would pass for a wide dark flank. */
class Shade
{
public:
  /** The block starts on the grid of patches. */
  explicit Shade(const Rect& block);

  /** Takes the ring's levels along a piece of a row. Several threads may add theirs at once. */
  void AddLevels(const Rect& row, const float* levels);

  /** Turns the contrasts of the shaded patches among `pixels` into zeros. */
  void Hide(const CoarseLevel& coarse, const Rect& pixels, const PlaneView<FixedDecibel>& contrast) const;

private:
  /** The levels at the middle 2 x 2 pixels of each patch. */
  Plane<float> m_Levels;
};

} // namespace otb::sar

#endif
