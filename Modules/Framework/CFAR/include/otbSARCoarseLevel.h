// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCoarseLevel_h
#define otbSARCoarseLevel_h

#include "otbSARDecibels.h"
#include "otbSARRing.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** The clutter's level on patches of 8 x 8 pixels tied to the image, which a crowd of targets does not raise.
 *
 * A patch's own level is the mean of its decibels, truncated at Settings::targetHeight above where its dark flank puts
 * the clutter. That keeps small targets out. If the flank is too wide for that height, as on land beside a smooth sea,
 * the level is raised by the difference, so that rough clutter is not censored.
 *
 * The coarse level is a low quantile of the own levels in a quadrant of the ring, which keeps large targets out; of the
 * four quadrants it takes the greatest. Memory: about 2 bytes for each pixel of the area and its margin. */
class CoarseLevel
{
public:
  static constexpr Index PatchSide = 8;

  struct Settings
  {
    Ring ring;
    /** A typical amplitude of the scene, in dB. The level is followed to 120 dB on either side of it. */
    float reference = 0;
    /** A pixel that stands this many dB above the coarse level may be a target, and is censored. */
    float targetHeight = 20;
  };

  /** How far from a pixel the image is read. */
  static Index Margin(const Ring& ring);

  /** `amplitude` holds `area` with its margin, or more, as far as `image` reaches. NaN is left out. */
  void Compute(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image, const Rect& area,
               const Threads& threads);

  /** The pixels of the area, in dB above the reference. */
  PlaneView<const FixedDecibel> Decibels() const
  {
    return m_Decibels;
  }

  /** The level of each pixel of a piece of a row of the area. */
  void Levels(const Rect& row, FixedDecibel* levels) const;

  /** How many dB the patches around a pixel lie under a `level`, as on the dark side of an edge: `share` of the nine
   * lie at least this deep. Less than `deadBand` counts as 0. Both that and the level are in steps. */
  float DepthUnder(float level, Index x, Index y, float deadBand, double share = 0.5) const;

  /** Settings::targetHeight, in fixed-point steps. */
  int TargetHeight() const
  {
    return m_TargetHeight;
  }

private:
  int m_TargetHeight = 0;
  Plane<FixedDecibel> m_Decibels;
  Plane<FixedDecibel> m_OwnLevels;
  Plane<FixedDecibel> m_Levels;
};

} // namespace otb::sar

#endif
