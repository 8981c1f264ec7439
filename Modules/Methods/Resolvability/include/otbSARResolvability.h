// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARResolvability_h
#define otbSARResolvability_h

#include "otbSAREarth.h"
#include "otbSARPairLaw.h"
#include "otbSARDipRule.h"

namespace otb::sar
{

/** The 3 dB resolution in metres of a bandwidth in hertz; and the other way round. */
constexpr double ResolutionOf(double bandwidth)
{
  return SpeedOfLight / (2 * bandwidth);
}

/** The chance that two Gaussian responses, this many 3 dB resolutions apart, have a dip of at most k times the
 * intensity at either. For 0 < k < 1. */
double ResolvedShare(const PairLaw& law, DipRule rule, double k, double separation);

/** The separation at which ResolvedShare reaches `probability`, for 0 < probability < 1, to `tolerance`. */
double SeparationFor(const PairLaw& law, DipRule rule, double k, double probability, double tolerance = 1e-6);

} // namespace otb::sar

#endif
