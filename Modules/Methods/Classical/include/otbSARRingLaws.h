// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRingLaws_h
#define otbSARRingLaws_h

// The laws of the classical CFAR statistics, with the noise of a ring of `count` independent pixels. A count of
// infinity gives the textbook law of a known level. Each is ln P(statistic > x), and is good to 1e-3 down to 1e-30.
#include <functional>

namespace otb::sar
{

using RingLaw = std::function<double(double)>;

/** CA: an intensity of these looks over the mean of the ring. */
RingLaw CellAveragingLaw(double looks, double count);

/** GO and SO: an intensity over the greatest or the least of the means of `parts` parts of the ring, each of `count`
 * pixels. */
RingLaw ExtremeOfLaw(double looks, double count, int parts, bool isGreatest);

/** The rank, from 1, of the pixel that the ordered-statistic CFAR takes for the level: three quarters up. */
double OrderedRank(double count);
RingLaw OrderedLaw(double looks, double count);

/** The two-parameter CFAR: a Gaussian value less the ring's mean, over the ring's deviation (without Bessel's
 * correction). */
RingLaw StudentLaw(double count);

/** As StudentLaw, for the logarithm of a Weibull value. The ring's noise is taken as Gaussian, which holds from 30
 * pixels on.
 */
RingLaw LogWeibullLaw(double count);

} // namespace otb::sar

#endif
