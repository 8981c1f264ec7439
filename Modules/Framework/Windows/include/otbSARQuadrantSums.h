// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuadrantSums_h
#define otbSARQuadrantSums_h

#include "otbSARPlane.h"
#include "otbSARRing.h"

#include <cstdint>
#include <vector>

namespace otb::sar
{

/** Sums over the ring of every pixel in a row, at a cost per pixel that does not depend on the ring.
 *
 * The ring is cut into four quadrants, which share the pixel's own row and column. The sums come from a summed-area
 * table in wrapping 32-bit integers, so they are exact wherever the table starts, as long as a quadrant's sum fits an
 * int32. Memory: 8 bytes for each of (window + 1) x (width + window) entries.
 *
 * This serves the fixed-point decibels of the calibrated estimators. The other engine, otbSARWindowTotals.h, would need
 * doubles for the same exact sums, at twice the memory traffic. It also cuts a ring into four long rectangles, and a
 * slanted edge can run through all four of those. */
class QuadrantSums
{
public:
  /** A quadrant with fewer samples than this, and under half those of the fullest, is too noisy to use. */
  static constexpr int EnoughSamples = 16;

  QuadrantSums(const Ring& ring, Index width);

  /** The length of the rows to push: `width` and the outer radius on either side. */
  Index PaddedWidth() const;

  /** Adds the next row down. `sums[i]` is a total of `counts[i]` samples; both are 0 where there is none. */
  void PushRow(const std::int32_t* sums, const std::int32_t* counts);

  /** The greatest of the four quadrant means, for the middle one of the last `window` rows; NaN for an empty ring.
   *
   * Beside a straight edge of any direction, one quadrant lies wholly on the bright side. */
  void GreatestQuadrantMean(float* means) const;

private:
  Index RowStart(Index row) const;

  Ring m_Ring;
  Index m_Width;
  Index m_Rows = 0;
  Index m_CompleteRows = 0;
  std::vector<std::uint32_t> m_Sums;
  std::vector<std::uint32_t> m_Counts;
};

} // namespace otb::sar

#endif
