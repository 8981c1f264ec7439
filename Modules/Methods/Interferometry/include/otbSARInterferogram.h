// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARInterferogram_h
#define otbSARInterferogram_h

#include "otbSARChannelBalance.h"
#include "otbSARWindowTotals.h"

namespace otb::sar
{

/** The interferogram of a balanced pair, averaged over a square window and divided by the scene's power.
 *
 * Where the window lacks pixels, they count as zero. The law of zeta in clutter is then the same as elsewhere. */
class Interferogram
{
public:
  static constexpr int MaximumRadius = 25;

  /** The window means that a row may hold. */
  enum Part
  {
    /** The two parts of fore times the conjugate of aft. Real is NaN where the window's centre is left out. */
    Real,
    Imaginary,
    /** Half the power of the difference of the channels, which DPCA tests. */
    Residue,
    ForePower,
    AftPower,
    /** The share of the window that is not left out. */
    Share
  };
  using Row = ChannelRows<float>;

  Interferogram(const SceneWith<Channels>& scene, Balancing balancing, int radius);

  const ChannelBalance& Balance() const
  {
    return m_Balance;
  }
  int Radius() const
  {
    return m_Radius;
  }
  int WindowPixels() const
  {
    return (2 * m_Radius + 1) * (2 * m_Radius + 1);
  }

  /** Visits `region` in pieces of rows, from several threads, with the parts up to `last`. `channels` holds it with a
   * margin of the radius, as far as the image reaches. */
  void Visit(const Channels& channels, const Rect& region, Part last, const Threads& threads,
             const std::function<void(const Rect&, Row)>& visitor) const;

private:
  int m_Radius;
  Rect m_Image;
  ChannelBalance m_Balance;
};

/** The square root of zeta = |I| - Re I, without the cancellation of that form. NaN stays. */
void ToRootOfMetric(Interferogram::Row row, Index count, float* root);
/** The square root of the residue, or NaN where the pixel is left out. */
void ToRootOfResidue(Interferogram::Row row, Index count, float* root);
/** The square root of |I|. */
void ToRootOfMagnitude(Interferogram::Row row, Index count, float* root);

} // namespace otb::sar

#endif
