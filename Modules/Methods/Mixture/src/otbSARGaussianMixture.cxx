// SPDX-License-Identifier: Apache-2.0
#include "otbSARGaussianMixture.h"

#include "otbSARError.h"
#include "otbSARGaussian.h"
#include "otbSARSpecialFunctions.h"

#include <boost/math/constants/constants.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <limits>

namespace otb::sar
{

double GaussianMixture::Survival(double x) const
{
  double total = 0;
  for (const Component& component : components)
  {
    total += component.weight * Gaussian{component.mean, component.sigma}.Survival(x);
  }
  return total;
}

double GaussianMixture::LogSurvival(double x) const
{
  double total = -std::numeric_limits<double>::infinity();
  for (const Component& component : components)
  {
    if (component.weight > 0)
    {
      total = LogOfSum(total, std::log(component.weight) + Gaussian{component.mean, component.sigma}.LogSurvival(x));
    }
  }
  return std::min(total, 0.0);
}

double GaussianMixture::Threshold(double pfa) const
{
  // The root lies between the lowest and the highest of the components' own thresholds.
  const double z = NormalThreshold(pfa);
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  double widest = 0;
  for (const Component& component : components)
  {
    low = std::min(low, component.mean + (z - 1) * component.sigma);
    high = std::max(high, component.mean + (z + 1) * component.sigma);
    widest = std::max(widest, component.sigma);
  }
  std::uintmax_t steps = 200;
  const auto [below, above] =
      boost::math::tools::toms748_solve([&](double x) { return LogSurvival(x) - std::log(pfa); }, low, high,
                                        [&](double a, double b) { return std::abs(a - b) <= 1e-12 * widest; }, steps);
  return (below + above) / 2;
}

std::vector<std::string> GaussianMixture::Describe() const
{
  std::vector<std::string> lines;
  for (const Component& component : components)
  {
    lines.push_back(Text("  component ", lines.size() + 1, ": weight ", component.weight, ", mean ", component.mean,
                         ", sigma ", component.sigma));
  }
  return lines;
}

} // namespace otb::sar
