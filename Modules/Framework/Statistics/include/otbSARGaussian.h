// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGaussian_h
#define otbSARGaussian_h

#include <functional>
#include <vector>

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

/** The x at which a law that is made of `parts` has a tail of pfa, for pfa in (0, 1). Solved to 1e-12 of the widest
 * deviation, in at most 200 steps. */
double SolveThreshold(const std::function<double(double)>& logSurvival, const std::vector<Gaussian>& parts, double pfa);

} // namespace otb::sar

#endif
