// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRingEstimator_h
#define otbSARRingEstimator_h

#include "otbSARIMPLaws.h"
#include "otbSARRing.h"
#include "otbSARThreads.h"
#include "otbSARCFARThreshold.h"
#include "otbSARMoverChoices.h"

#include <vector>

namespace otb::sar
{

/** The procedure of Shi et al.: a law from the log-cumulants of each pixel's own ring.
 *
 * Solving for every ring would take minutes a megapixel. The score depends only on the pixel's height above the first
 * cumulant and on the other two, so it is tabulated: to 0.2 % for S0 and 3 % for S. Where the cumulants have no
 * solution, the homogeneous law stands in. */
class RingEstimator
{
public:
  RingEstimator(IMPLaw law, const Threads& threads);

  /** -log10 of the tail probability at ln zeta. */
  float Score(double logZeta, const LogCumulants& cumulants) const;

  /** `root` holds the square root of zeta for `region` and its rings. Zeros, and values above `ceiling` in dB, are
   * kept out of the rings. */
  void Detect(const PlaneView<const float>& root, float ceiling, const Ring& ring, double pfa, const Rect& region,
              const Threads& threads, const Decisions& decisions) const;

private:
  void Tabulate(Index spreadKnot, Index skewKnot);

  IMPLaw m_Law;
  Index m_SpreadKnots;
  Index m_SkewKnots;
  /** The texture's third cumulant under S0, for each spread. */
  std::vector<double> m_GreatestSkews;
  std::vector<float> m_LogScores;
};

/** Cell-averaging CFAR for a power of `looks` looks, as DPCA is usually run. The arguments are those of
 * RingEstimator::Detect; `threshold` applies to the pixel's height over the ring's mean, in dB. */
void DetectByCellAveraging(const PlaneView<const float>& root, float ceiling, const Ring& ring,
                           const CFARThreshold& threshold, const Rect& region, const Threads& threads,
                           const Decisions& decisions);

} // namespace otb::sar

#endif
