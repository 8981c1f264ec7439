// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMixtureTail_h
#define otbSARMixtureTail_h

#include "otbSARContrastLaw.h"

namespace otb::sar
{

/** The law of the calibrated estimator: a mixture of up to `components` Gaussians, on a NormalisingTransform of the
 * contrast. Its details have one line for each. */
ContrastLaw FitMixtureLaw(const ClassSample& sample, int components);

} // namespace otb::sar

#endif
