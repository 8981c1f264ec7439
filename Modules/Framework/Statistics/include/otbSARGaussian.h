// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGaussian_h
#define otbSARGaussian_h

namespace otb::sar
{

/** A Gaussian law, with a positive deviation. */
struct Gaussian
{
  double mean = 0;
  double sigma = 1;

  /** P(X > x); and its logarithm, which stays finite far beyond where the probability underflows. */
  double Survival(double x) const;
  double LogSurvival(double x) const;
};

} // namespace otb::sar

#endif
