// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCoarseKernels_h
#define otbSARCoarseKernels_h

#include "otbSARDecibels.h"

#include <array>
#include <vector>

namespace otb::sar
{

/** A patch's own level is in steps of an eighth of a decibel, in which half of its pixels sum within an int16. */
constexpr int CoarseShift = 3;
constexpr int CoarseStep = 1 << CoarseShift;

/** The level of a patch that has no non-zero pixel. */
constexpr FixedDecibel NoLevel = 32767;

/** A quadrant has up to the square of this many patches. */
constexpr int MostPatchesAcross = 7;

using QuadrantOffsets = std::array<std::vector<Index>, 4>;

/** For each patch of a row of them: its own level, as CoarseLevel defines it. */
void TruncatedMeans(const PlaneView<const FixedDecibel>& decibels, const Rect& pixels, int targetHeight,
                    FixedDecibel* means);

/** For each patch of a row: the greatest of the low quantiles of its quadrants, in fixed-point steps; or 0 if they are
 * all empty. */
void GreatestQuadrantQuantiles(const FixedDecibel* ownLevels, Index count, const QuadrantOffsets& offsets,
                               FixedDecibel* levels);

} // namespace otb::sar

#endif
