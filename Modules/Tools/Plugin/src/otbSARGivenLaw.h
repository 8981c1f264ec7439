// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGivenLaw_h
#define otbSARGivenLaw_h

#include "otbSARContrastLaw.h"
#include "otbSARStatisticDetector.h"

namespace otb::sar
{

/** Fits a plug-in's family of laws, and its scale, to the contrasts of one kind of clutter. */
ContrastLaw FitGivenLaw(const ClassSample& sample, const ClutterLaw& law);

} // namespace otb::sar

#endif
