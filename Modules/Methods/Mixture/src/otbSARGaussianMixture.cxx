// SPDX-License-Identifier: Apache-2.0
#include "otbSARGaussianMixture.h"

#include "otbSARError.h"
#include "otbSARGaussian.h"
#include "otbSARSpecialFunctions.h"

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
  std::vector<Gaussian> parts(components.size());
  std::transform(components.begin(), components.end(), parts.begin(),
                 [](const Component& component) {
                   return Gaussian{component.mean, component.sigma};
                 });
  return SolveThreshold([this](double x) { return LogSurvival(x); }, parts, pfa);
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
