// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailLaw_h
#define otbSARTailLaw_h

#include "otbSARGaussianMixture.h"

namespace otb::sar
{

/** The law of a clutter pixel's contrast in dB: a Gaussian mixture on a power of the normalised amplitude.
 *
 * With u = (contrast - centre) / scale, the mixture describes (exp(bend u) - 1) / bend, a Box-Cox transform. A bend of
 * 0 is the log-normal tail; speckle has a positive one. With a negative bend the transform would be bounded, so for
 * u > 0 it is 2 u / (1 + sqrt(1 - 2 bend u)) instead, which has the same curvature at 0 and gives a power-law tail. */
struct TailLaw
{
  double centre = 0;
  double scale = 1;
  double bend = 0;
  GaussianMixture mixture;

  static double Transform(double u, double bend);

  /** ln P(contrast > x). */
  double LogSurvival(double contrast) const;

  /** The contrast that is exceeded with probability pfa, for pfa in (0, 0.5]. */
  double Threshold(double pfa) const;
};

} // namespace otb::sar

#endif
