// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuadrantSums_h
#define otbSARQuadrantSums_h

#include "otbSARDecibels.h"
#include "otbSARRing.h"

#include <array>
#include <cstdint>
#include <vector>

namespace otb::sar
{

/** Sums over the ring of every pixel in a row, at a cost per pixel that does not depend on the ring.
 *
 * The ring is cut into four quadrants, which share the pixel's own row and column. The sums come from a summed-area
 * table in wrapping 32-bit integers, so they are exact wherever the table starts, as long as a quadrant's sum fits an
 * int32. A second table counts the missing samples. Memory: 4 bytes for each of (window + 1) x (width + window)
 * entries, and twice that where samples are missing.
 *
 * This serves the fixed-point decibels of the calibrated estimators. The other engine, otbSARWindowTotals.h, would need
 * doubles for the same exact sums, at twice the memory traffic. It also cuts a ring into four long rectangles, and a
 * slanted edge can run through all four of those. */
class QuadrantSums
{
public:
  /** A quadrant with fewer samples than this, and under half those of the fullest, is too noisy to use. */
  static constexpr int EnoughSamples = 16;

  /** The columns from `first` up to `last`. */
  struct Span
  {
    Index first;
    Index last;
  };

  /** A quadrant is a box less a smaller box with which it shares a corner, which leaves six table entries. */
  struct Corners
  {
    std::array<const std::uint32_t*, 3> added;
    std::array<const std::uint32_t*, 3> taken;
  };

  /** Starts anew, for rows of `width` pixels. */
  void Reset(const Ring& ring, Index width);

  /** Adds the next row down, with the outer radius on either side of it. FixedLeftOut is a missing sample. */
  void PushRow(const FixedDecibel* samples);

  /** The greatest of the four quadrant means, for a span of the middle one of the last `window` rows; NaN for an empty
   * ring. `means` starts at the first column of the row.
   *
   * Beside a straight edge of any direction, one quadrant lies wholly on the bright side. */
  void GreatestQuadrantMean(Span span, float* means) const;

  /** Spans that hold every one of that row's `values` which is not FixedLeftOut, and either stands `height` or more
   * above its mean or has none. One quadrant rules the others out, at a quarter of the cost of the mean. */
  void FindHighValues(const FixedDecibel* values, float height, std::vector<Span>& spans) const;

private:
  /** The rows of a table take window + 1 slots in turn. */
  Index SlotBefore(Index slot, Index rows) const;
  Index RowStart(Index slot) const;
  /** Those of m_Missing are null if every quadrant is whole and has enough samples. */
  std::array<Corners, 4> CornersOf(bool ofMissing) const;
  float FullCount() const;

  Ring m_Ring;
  Index m_Width = 0;
  Index m_Stride = 0;
  /** The slot of m_Sums that holds the last row. */
  Index m_Slot = 0;
  Index m_CompleteRows = 0;
  Plane<std::uint32_t> m_Sums;
  Plane<std::uint32_t> m_Missing;
  /** A complete row adds nothing to m_Missing, and takes no slot there. So each slot of m_Sums names its own. */
  std::vector<Index> m_MissingSlots;
};

} // namespace otb::sar

#endif
