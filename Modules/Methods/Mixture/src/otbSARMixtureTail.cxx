// SPDX-License-Identifier: Apache-2.0
#include "otbSARMixtureTail.h"

#include "otbSARError.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

constexpr std::size_t ParametersPerComponent = 3;

GaussianMixture MixtureFamily::TransformedLaw(const Gaussian& first, const Parameters& parameters) const
{
  // Unlike targets, a component of the clutter is common.
  constexpr double leastWeight = 0.05;
  GaussianMixture mixture{{{1, first.mean, first.sigma}}};
  double weights = 1;
  for (std::size_t start = ParametersPerComponent; start < parameters.size(); start += ParametersPerComponent)
  {
    const double weight = leastWeight + (1 - leastWeight) * Logistic(parameters[start]);
    const double mean = first.mean + 2 * first.sigma * std::tanh(parameters[start + 1]);
    const double sigma = first.sigma * std::exp(0.9 * std::tanh(parameters[start + 2]));
    mixture.components.push_back({weight, mean, sigma});
    weights += weight;
  }
  for (GaussianMixture::Component& component : mixture.components)
  {
    component.weight /= weights;
  }
  return mixture;
}

std::vector<TailFamily::Parameters> MixtureFamily::Richer(const Parameters& parameters) const
{
  if (parameters.size() >= ParametersPerComponent * m_Components)
  {
    return {};
  }
  std::vector<Parameters> starts(2, parameters);
  starts[0].insert(starts[0].end(), {-2, 0.3, 0.3});
  starts[1].insert(starts[1].end(), {0, -0.2, 0.7});
  return starts;
}

ContrastLaw FitMixtureLaw(const ClassSample& sample, int components)
{
  const MixtureFamily::Result fit = MixtureFamily(components).Fit(sample);
  const BoxCoxLaw<GaussianMixture>& law = fit.law;
  ContrastLaw result;
  result.logSurvival = [law](double contrast) { return law.LogSurvival(contrast); };
  // SARClutterFit's table holds this text, in which lambda is "bend".
  result.name = Text("Gaussian mixture (centre ", law.centre, " dB, scale ", law.scale, " dB, bend ", law.lambda, ")");
  result.details = law.transformed.Describe();
  result.followsTail = fit.followsTail;
  return result;
}

} // namespace otb::sar
