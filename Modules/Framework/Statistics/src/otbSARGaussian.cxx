// SPDX-License-Identifier: Apache-2.0
#include "otbSARGaussian.h"

#include "otbSARSpecialFunctions.h"

#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <limits>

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

double SolveThreshold(const std::function<double(double)>& logSurvival, const std::vector<Gaussian>& parts, double pfa)
{
  // The root lies between the lowest and the highest of the parts' own thresholds.
  const double z = boost::math::double_constants::root_two * boost::math::erfc_inv(2 * pfa);
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  double widest = 0;
  for (const Gaussian& part : parts)
  {
    low = std::min(low, part.mean + (z - 1) * part.sigma);
    high = std::max(high, part.mean + (z + 1) * part.sigma);
    widest = std::max(widest, part.sigma);
  }
  std::uintmax_t steps = 200;
  const auto [below, above] =
      boost::math::tools::toms748_solve([&](double x) { return logSurvival(x) - std::log(pfa); }, low, high,
                                        [&](double a, double b) { return std::abs(a - b) <= 1e-12 * widest; }, steps);
  return (below + above) / 2;
}

} // namespace otb::sar
