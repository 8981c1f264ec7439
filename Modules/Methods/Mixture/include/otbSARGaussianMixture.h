// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGaussianMixture_h
#define otbSARGaussianMixture_h

#include <string>
#include <vector>

namespace otb::sar
{

/** A mixture of Gaussians on the real line. Weights add up to 1; deviations are positive. */
struct GaussianMixture
{
  struct Component
  {
    double weight;
    double mean;
    double sigma;
  };

  std::vector<Component> components;

  /** P(X > x); and its logarithm, which stays finite far beyond where the probability underflows. */
  double Survival(double x) const;
  double LogSurvival(double x) const;

  /** The x at which P(X > x) = pfa, for pfa in (0, 1): equation (10) of Zhang et al. Solved to 1e-12 of the widest
   * deviation, in at most 200 steps. */
  double Threshold(double pfa) const;

  /** One line for each component. */
  std::vector<std::string> Describe() const;
};

} // namespace otb::sar

#endif
