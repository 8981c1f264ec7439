// SPDX-License-Identifier: Apache-2.0
// A second polarisation, for a detector of one image.
#ifndef otbSARPolarisationOptions_h
#define otbSARPolarisationOptions_h

#include "otbSARCFARImageFilter.h"
#include "otbSARInputs.h"

namespace otb::sar
{

/** -combine and -in2. With `isAutomatic`, the default is to use both polarisations where there are two. */
void AddPolarisationOptions(Options& options, bool isAutomatic = false);

/** The amplitudes of -in and, with -combine, of a second polarisation. */
InputScene ReadOneOrTwoPolarisations(const Options& options, const Inputs& inputs);

/** Gives a detector for an image that was stored on this scale. */
using DetectorMaker = std::function<CFARImageFilter::Pointer(const FloatImage*, PixelScale)>;

/** The detector of such a scene: that of its one image, or those of both joined as -combine says. `automatic` stands
 * for -window auto. */
CFARImageFilter::Pointer DetectorOfPolarisations(const Options& options, InputScene& scene, const DetectorMaker& make,
                                                 const Ring& automatic = {});

} // namespace otb::sar

#endif
