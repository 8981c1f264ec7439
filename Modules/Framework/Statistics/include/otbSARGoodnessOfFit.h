// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGoodnessOfFit_h
#define otbSARGoodnessOfFit_h

#include "otbSARHistogram.h"

#include <functional>
#include <string>

namespace otb::sar
{

/** How far a law lies from a histogram, in bins of half a decibel. Zeros take no part. */
struct GoodnessOfFit
{
  /** The Kullback-Leibler distance from the histogram to the law, in nats. */
  double kullbackLeibler = 0;
  /** The greatest gap between the two cumulative distributions. */
  double kolmogorovSmirnov = 0;
  /** The mean squared gap between the two densities per dB, over the bins from the first value to the last. */
  double meanSquareError = 0;

  GoodnessOfFit() = default;
  /** `logSurvival` takes decibels. The histogram needs a non-zero value. If it is one side of a signed quantity,
   * `share` is its part of the sample, and the law is that of the whole. */
  GoodnessOfFit(const DecibelHistogram& histogram, const std::function<double(double)>& logSurvival, double share = 1);

  /** Takes in the fit of the opposite side of a signed quantity. */
  void Add(const GoodnessOfFit& other);

  std::string Describe() const;
};

} // namespace otb::sar

#endif
