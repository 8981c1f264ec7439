// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailFit_h
#define otbSARTailFit_h

#include "otbSARTailLaw.h"
#include "otbSARTailSearch.h"
#include "otbSARCalibratedCFAR.h"

namespace otb::sar
{

struct TailFit
{
  TailLaw law;
  /** False if no law of clutter comes near the histogram. */
  bool followsTail = true;
};

/** Fits a TailLaw of at most `components` Gaussians with SearchTail. */
TailFit FitTail(const DecibelHistogram& contrasts, const TailUnits& units, int components, double roundingStep = 0);

/** The same, as CalibratedCFAR takes it. */
ContrastLaw FitMixtureLaw(const ClassSample& sample, int components);

} // namespace otb::sar

#endif
