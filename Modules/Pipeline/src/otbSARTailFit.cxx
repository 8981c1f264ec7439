// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailFit.h"

#include "otbSARSpecialFunctions.h"
#include "otbSARError.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** The parameters are the bend, a mean and a log deviation; then three for each further component. */
class MixtureFamily : public TailFamily
{
public:
  explicit MixtureFamily(int components) : m_Components(components)
  {
  }

  static TailLaw LawOf(const Parameters& parameters)
  {
    // Unlike targets, a component of the clutter is common.
    constexpr double leastWeight = 0.05;
    TailLaw law;
    law.bend = Bend(parameters[0]);
    const double mean = 3 * std::tanh(parameters[1]);
    const double sigma = std::exp(3 * std::tanh(parameters[2]));
    auto& components = law.mixture.components;
    components.push_back({1, mean, sigma});
    double weights = 1;
    for (std::size_t first = GroupSize; first < parameters.size(); first += GroupSize)
    {
      const double* group = &parameters[first];
      components.push_back({leastWeight + (1 - leastWeight) * Logistic(group[0]),
                            mean + 2 * sigma * std::tanh(group[1]), sigma * std::exp(0.9 * std::tanh(group[2]))});
      weights += components.back().weight;
    }
    for (auto& component : components)
    {
      component.weight /= weights;
    }
    return law;
  }

  std::vector<Parameters> Starts() const override
  {
    return {{0.15, 0, -0.05}};
  }

  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override
  {
    const TailLaw law = LawOf(parameters);
    std::vector<double> survivals;
    for (const double u : edges)
    {
      const double y = TailLaw::Transform(u, law.bend);
      double& survival = survivals.emplace_back(0);
      for (const auto& component : law.mixture.components)
      {
        survival += component.weight * NormalTail((y - component.mean) / component.sigma);
      }
    }
    return survivals;
  }

  double Threshold(const Parameters& parameters, double pfa) const override
  {
    return LawOf(parameters).Threshold(pfa);
  }

  /** The bend's prior spans speckle and log-normal clutter. It matters in small images only. */
  double Prior(std::size_t index, double value) const override
  {
    return index == 0 ? (Bend(value) - 0.2) / 0.25 : TailFamily::Prior(index, value);
  }

  /** In decibels, the tail of clutter falls about as fast far out as nearer in, or faster. */
  bool IsClutter(const Parameters& parameters) const override
  {
    const TailLaw law = LawOf(parameters);
    const double nearDecade = law.Threshold(1e-2) - law.Threshold(1e-1);
    const double farDecade = (law.Threshold(1e-5) - law.Threshold(1e-2)) / 3;
    return farDecade < 1.15 * nearDecade;
  }

  std::vector<Parameters> Richer(const Parameters& parameters) const override
  {
    if (parameters.size() >= GroupSize * m_Components)
    {
      return {};
    }
    std::vector<Parameters> starts(2, parameters);
    starts[0].insert(starts[0].end(), {-2, 0.3, 0.3});
    starts[1].insert(starts[1].end(), {0, -0.2, 0.7});
    return starts;
  }

private:
  static constexpr std::size_t GroupSize = 3;

  static double Bend(double parameter)
  {
    return 1.5 * std::tanh(parameter);
  }

  std::size_t m_Components;
};

} // namespace

TailFit FitTail(const DecibelHistogram& contrasts, const TailUnits& units, int components, double roundingStep)
{
  const FoundTail found = SearchTail(contrasts, units, MixtureFamily(components), roundingStep);
  TailLaw law = MixtureFamily::LawOf(found.law);
  law.centre = units.centre;
  law.scale = units.scale;
  return {law, found.followsTail};
}

ContrastLaw FitMixtureLaw(const ClassSample& sample, int components)
{
  const TailFit fit = FitTail(sample.contrasts, sample.units, components, sample.roundingStep);
  const TailLaw law = fit.law;
  return ContrastLaw{
      [law](double contrast) { return law.LogSurvival(contrast); },
      Text("Gaussian mixture (centre ", law.centre, " dB, scale ", law.scale, " dB, bend ", law.bend, ")"),
      law.mixture.Describe(), fit.followsTail};
}

} // namespace otb::sar
