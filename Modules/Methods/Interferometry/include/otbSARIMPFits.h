// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPFits_h
#define otbSARIMPFits_h

#include "otbSARCalibratedCFAR.h"
#include "otbSARMoverStatistic.h"
#include "otbSARRingEstimator.h"

namespace otb::sar
{

/** The test of the laws by Shi et al.: each is fitted to a histogram of zeta by log-cumulants, and compared with it. */
Findings CompareLaws(const DecibelHistogram& metric);

/** What the calibrated estimator fits to a statistic: its speckle, times the texture of `law`. */
CalibratedCFAR::Fitter MoverFitter(MoverStatistic statistic, IMPLaw law, const Ring& ring, int radius, double looks);

} // namespace otb::sar

#endif
