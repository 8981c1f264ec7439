// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARJointLaw_h
#define otbSARJointLaw_h

#include <vector>

namespace otb::sar
{

/** The joint law of an interferogram's normalised magnitude xi and its phase, for homogeneous clutter: equation (3) of
 * Shi et al., after Lee et al. (1994).
 *
 * A pixel's surprise is how far the logarithm of that density lies below its peak. Too weak an echo is no mover, so a
 * magnitude below the likeliest adds nothing to it. */
class JointLaw
{
public:
  /** For a coherence in (0, 1), and at least 1 look. */
  JointLaw(double coherence, double looks);

  double LogDensity(double xi, double phase) const;

  /** zeta is xi (1 - cos phase). */
  double Surprise(double logXi, double zeta) const;
  /** ln P(surprise > x), to 1 % down to 1e-40. */
  double LogSurvival(double surprise) const;

  double MeanLogMagnitude() const
  {
    return m_MeanLogMagnitude;
  }

private:
  void TabulateMagnitudes();
  void TabulateTail();

  double m_Coherence;
  double m_Looks;
  /** The factor of zeta in the density's exponent. */
  double m_Rate;
  double m_MeanLogMagnitude = 0;
  /** On an even grid of ln xi: ln density at phase 0, and the surprise there. */
  double m_FirstLogXi = 0;
  double m_LogXiStep = 0;
  std::vector<double> m_LogDensities;
  std::vector<double> m_Surprises;
  /** On an even grid of the square root of the surprise. */
  std::vector<double> m_LogSurvivals;
};

} // namespace otb::sar

#endif
