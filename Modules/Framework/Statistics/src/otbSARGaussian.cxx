// SPDX-License-Identifier: Apache-2.0
#include "otbSARGaussian.h"

#include "otbSARSpecialFunctions.h"

#include <algorithm>

namespace otb::sar
{

double Gaussian::Survival(double x) const
{
  return NormalTail((x - mean) / sigma);
}

double Gaussian::LogSurvival(double x) const
{
  constexpr double farthest = 1e100;
  return LogNormalTail(std::min((x - mean) / sigma, farthest));
}

} // namespace otb::sar
