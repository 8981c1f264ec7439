// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMixtureTail_h
#define otbSARMixtureTail_h

#include "otbSARBoxCoxLaw.h"
#include "otbSARGaussianMixture.h"

namespace otb::sar
{

/** The laws of the calibrated estimator: mixtures of up to `components` Gaussians on a Box-Cox transform of the
 * contrast. Each Gaussian after the first has three parameters: its weight, and its mean and deviation against the
 * first's. */
class MixtureFamily : public BoxCoxFamily<GaussianMixture>
{
public:
  explicit MixtureFamily(int components) : m_Components(components)
  {
  }

  std::vector<Parameters> Richer(const Parameters& parameters) const override;

private:
  GaussianMixture TransformedLaw(const Gaussian& first, const Parameters& parameters) const override;

  std::size_t m_Components;
};

/** Fits a MixtureFamily to the tail of a sample, in the form that CalibratedCFAR takes. */
ContrastLaw FitMixtureLaw(const ClassSample& sample, int components);

} // namespace otb::sar

#endif
