// SPDX-License-Identifier: Apache-2.0
#include "otbSARGoodnessOfFit.h"

#include "otbSARError.h"

#include <cmath>

namespace otb::sar
{

GoodnessOfFit::GoodnessOfFit(const DecibelHistogram& histogram, const std::function<double(double)>& logSurvival,
                             double share)
{
  constexpr int binSteps = StepsPerDecibel / 2;
  constexpr double binDecibels = 0.5;
  const auto total = static_cast<double>(histogram.Count(-FixedLimit, FixedLimit + 1));
  const int first = histogram.QuantileOfNonZero(0.5 / total);
  const int last = histogram.QuantileOfNonZero(1);
  // A value stands for the step that is centred on it.
  const auto logSurvivalBelow = [&](int value) { return logSurvival((value - 0.5) / StepsPerDecibel); };
  double shareAbove = share;
  double logAbove = logSurvivalBelow(first);
  kolmogorovSmirnov = std::abs(share - std::exp(logAbove));
  int bins = 0;
  for (int edge = first; edge <= last; edge += binSteps, ++bins)
  {
    const double seen = share * static_cast<double>(histogram.Count(edge, edge + binSteps)) / total;
    const double logBeyond = logSurvivalBelow(edge + binSteps);
    const double logExpected = logAbove + std::log(std::max(-std::expm1(logBeyond - logAbove), 1e-12));
    kullbackLeibler += seen > 0 ? seen * (std::log(seen) - logExpected) : 0;
    meanSquareError += std::pow((seen - std::exp(logExpected)) / binDecibels, 2);
    shareAbove -= seen;
    logAbove = logBeyond;
    kolmogorovSmirnov = std::max(kolmogorovSmirnov, std::abs(shareAbove - std::exp(logAbove)));
  }
  meanSquareError /= bins;
}

void GoodnessOfFit::Add(const GoodnessOfFit& other)
{
  kullbackLeibler += other.kullbackLeibler;
  kolmogorovSmirnov = std::max(kolmogorovSmirnov, other.kolmogorovSmirnov);
  meanSquareError += other.meanSquareError;
}

std::string GoodnessOfFit::Describe() const
{
  return Text("KL ", kullbackLeibler, ", K-S ", kolmogorovSmirnov, ", MSE ", meanSquareError);
}

} // namespace otb::sar
