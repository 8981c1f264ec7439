// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMixtureOptions_h
#define otbSARMixtureOptions_h

#include "otbSARPolarisationOptions.h"

namespace otb::sar
{

/** -components. */
void AddMixtureOptions(Options& options);

/** Makes the mixture detector of an image, as the options say. */
DetectorMaker MixtureMaker(const Options& options);

} // namespace otb::sar

#endif
