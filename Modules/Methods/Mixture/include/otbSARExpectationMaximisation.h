// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARExpectationMaximisation_h
#define otbSARExpectationMaximisation_h

#include "otbSARGaussianMixture.h"
#include "otbSARHistogram.h"

namespace otb::sar
{

/** Fits a mixture to a histogram by maximum likelihood: equation (7) of Zhang et al., with each bin as one weighted
 * sample.
 *
 * It follows the most likely of three starts until a step gains under 1e-10 in mean log-likelihood, for at most 3000
 * steps. A deviation stays above 1e-3 of that of the middle samples, so that no component collapses on one value.
 * Components come sorted by mean. Throws Error if all samples are equal. */
GaussianMixture FitByExpectationMaximisation(const std::vector<AmplitudeHistogram::Bin>& bins, int components);

} // namespace otb::sar

#endif
