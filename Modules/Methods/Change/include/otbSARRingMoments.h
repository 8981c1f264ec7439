// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRingMoments_h
#define otbSARRingMoments_h

#include "otbSARClutterSample.h"
#include "otbSARDifferenceLaws.h"
#include "otbSARFamilyTable.h"
#include "otbSARFindings.h"
#include "otbSARCFARThreshold.h"

namespace otb::sar
{

/** The procedure of Wang, Huang and Zhou: each pixel's law comes from the moments of z in its ring.
 *
 * Where the Gamma law has no solution the homogeneous one stands in, and where that has none the Gaussian. */
class RingMoments
{
public:
  RingMoments(DifferenceLaw law, const Ring& ring);

  /** How often a law stands in for another, in a sample of the scene. */
  Findings CountFallbacks(const SceneWith<Statistic>& scene) const;

  /** `tested` tells whether the positive and the negative side are tested. `statistic` holds `region` and its rings. */
  void Detect(const Statistic& statistic, std::array<bool, 2> tested, double pfa, const Rect& region,
              const Threads& threads, const Decisions& decisions) const;

private:
  /** Calls visit(row, moments), with NaN for an empty ring. */
  template <class TVisitor>
  void Sweep(const Statistic& statistic, const Rect& region, const Threads& threads, const TVisitor& visit) const;
  /** The score of a positive z. */
  double Score(double z, const DifferenceMoments& moments) const;

  DifferenceLaw m_Law;
  Ring m_Ring;
  /** Scores over a function of the order, and the logarithm of z over the mean of its side. */
  std::optional<FamilyTable> m_GammaScores;
};

} // namespace otb::sar

#endif
