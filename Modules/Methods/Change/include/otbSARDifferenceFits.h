// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDifferenceFits_h
#define otbSARDifferenceFits_h

#include "otbSARCalibratedCFAR.h"
#include "otbSARDifferenceLaws.h"

namespace otb::sar
{

/** z at the pixels of a row, in the statistic's units. */
void SignedPowers(const Statistic& statistic, const Rect& row, double* values);

/** The three laws fitted to a sample of the whole scene, and how near each comes. `scale` is Difference::Scale. */
Findings CompareLaws(const SceneWith<Statistic>& scene, double scale);

/** Fits the tail of one side's contrasts. The looks are fitted too, so smoothing and multi-look input are allowed for.
 */
CalibratedCFAR::Fitter DifferenceFitter(DifferenceLaw law, const Ring& ring, int radius);

} // namespace otb::sar

#endif
