// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLocalContrast_h
#define otbSARLocalContrast_h

#include "otbSARCoarseLevel.h"

#include <functional>

namespace otb::sar
{

/** Each pixel's height in decibels above the clutter level around it.
 *
 * The level is the greatest quadrant mean of the ring, in decibels. Pixels that stand far above their CoarseLevel enter
 * the ring at that level, and so do zeros, which have no logarithm. Left-out pixels and those outside the image do not
 * enter at all. */
class LocalContrast
{
public:
  using Settings = CoarseLevel::Settings;

  /** Receives a row's contrasts: NaN if left out or the ring is empty, DecibelsOfZero for a zero. Their
   * levels are in the steps of CoarseLevel::Decibels. */
  using RowVisitor = std::function<void(const Rect& row, float* contrast, const float* levels)>;

  /** How far from a pixel the image is read. */
  static Index Margin(const Ring& ring);

  /** The variance of the logarithm of the level. `sampleVariance` is that of one pixel's logarithm, times the number of
   * pixels that make one independent sample. */
  static double LevelVariance(const Ring& ring, double sampleVariance);

  /** `amplitude` holds `region` with its margin, or more, as far as `image` reaches. NaN is left out. If the coarse
   * level is wanted on a larger area than the region's rings, `amplitude` must hold that with its margin too. */
  void Prepare(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image, const Rect& region,
               const Threads& threads, const Rect& coarseArea = {});

  /** Visits all of the prepared region, in pieces of rows and from several threads. */
  void Visit(const Threads& threads, const RowVisitor& visitor) const;

  /** Where only high contrasts matter, most of the work can be skipped. */
  struct Screen
  {
    /** The least contrast that matters, in dB. It must be above 0. */
    float height;
    /** The pixels that are not visited become clutter with a score of 0, or no data. `score` may have no data. */
    PlaneView<std::uint8_t> mask;
    PlaneView<float> score;
    /** Whether all of a row must be visited. */
    std::function<bool(Index)> wantsRow;
  };

  /** As Visit, but only the pieces that may hold a contrast which matters, or a pixel with an empty ring. */
  void Visit(const Threads& threads, const Screen& screen, const RowVisitor& visitor) const;

  const CoarseLevel& Coarse() const
  {
    return m_Coarse;
  }

private:
  void VisitBlock(const Rect& block, const Screen& screen, const RowVisitor& visitor) const;

  Ring m_Ring;
  Rect m_Image;
  Rect m_Region;
  CoarseLevel m_Coarse;
};

} // namespace otb::sar

#endif
