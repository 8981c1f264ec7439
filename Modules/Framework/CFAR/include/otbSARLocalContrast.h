// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLocalContrast_h
#define otbSARLocalContrast_h

#include "otbSARDecibels.h"
#include "otbSARRing.h"
#include "otbSARThreads.h"

#include <functional>

namespace otb::sar
{

/** Each pixel's height in decibels above the clutter level around it.
 *
 * The level is the greatest quadrant mean of the ring, in decibels. It is taken twice. A coarse level, on cells of
 * 8 x 8 pixels tied to the image, shows which pixels are targets. They then enter the exact ring at that level, and
 * so do zeros, which have no logarithm. Left-out pixels and those outside the image do not enter at all.
 * Memory: about 2 bytes for each pixel of the prepared region and its margin. */
class LocalContrast
{
public:
  struct Settings
  {
    Ring ring;
    /** A typical amplitude of the scene, in dB. The level is followed to 120 dB on either side of it. */
    float reference = 0;
    /** A pixel that stands this many dB above the coarse level is a target. */
    float targetHeight = 20;
  };

  /** Receives a row's contrasts: NaN if left out or the ring is empty, DecibelsOfZero for a zero. */
  using RowVisitor = std::function<void(const Rect& row, float* contrast)>;

  /** How far from a pixel the image is read. */
  static Index Margin(const Ring& ring);

  /** The variance of the logarithm of the level. `sampleVariance` is that of one pixel's logarithm, times the number of
   * pixels that make one independent sample. */
  static double LevelVariance(const Ring& ring, double sampleVariance);

  /** `amplitude` holds `region` with its margin, or more, as far as `image` reaches. NaN is left out. */
  void Prepare(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image, const Rect& region,
               const Threads& threads);

  /** Visits all of the prepared region, in pieces of rows and from several threads. */
  void Visit(const Threads& threads, const RowVisitor& visitor) const;

private:
  void ConvertCellRow(const PlaneView<const float>& amplitude, Index cellRow);
  void FindCoarseLevels(const Rect& cells);
  void VisitBlock(const Rect& block, const RowVisitor& visitor) const;

  Settings m_Settings;
  Rect m_Region;
  Plane<FixedDecibel> m_Decibels;
  Plane<std::int32_t> m_CellSums;
  Plane<std::int32_t> m_CellCounts;
  Plane<FixedDecibel> m_CoarseLevels;
};

} // namespace otb::sar

#endif
