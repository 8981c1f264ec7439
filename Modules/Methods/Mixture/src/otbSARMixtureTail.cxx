// SPDX-License-Identifier: Apache-2.0
#include "otbSARMixtureTail.h"

#include "otbSARError.h"
#include "otbSARGaussianMixture.h"
#include "otbSARNormalisedLaw.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

/** The first Gaussian is the standard one. Each further one has a weight, a mean and a deviation. */
class MixtureFamily : public NormalisedFamily
{
public:
  MixtureFamily(const TailUnits& units, int components) : NormalisedFamily(units), m_Components(components)
  {
  }

  static GaussianMixture MixtureOf(const Parameters& parameters)
  {
    // Unlike targets, a second kind of clutter is common, and shares the level of the first. So it must show on the
    // dark flank too.
    constexpr double leastWeight = 0.05;
    constexpr double greatestOffset = 0.5;
    GaussianMixture mixture{{{1, 0, 1}}};
    double weights = 1;
    for (std::size_t start = TransformParameters; start < parameters.size(); start += 3)
    {
      const double weight = leastWeight + (1 - leastWeight) * Logistic(parameters[start]);
      mixture.components.push_back(
          {weight, greatestOffset * std::tanh(parameters[start + 1]), std::exp(std::tanh(parameters[start + 2]))});
      weights += weight;
    }
    for (GaussianMixture::Component& component : mixture.components)
    {
      component.weight /= weights;
    }
    return mixture;
  }

  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override
  {
    const NormalisingTransform transform = TransformOf(parameters);
    const GaussianMixture mixture = MixtureOf(parameters);
    std::vector<double> survivals(edges.size());
    std::transform(edges.begin(), edges.end(), survivals.begin(),
                   [&](double u) { return mixture.Survival(transform(u)); });
    return survivals;
  }

  std::vector<Parameters> Richer(const Parameters& parameters) const override
  {
    if (MixtureOf(parameters).components.size() >= m_Components)
    {
      return {};
    }
    Parameters start = parameters;
    start.insert(start.end(), {-1.5, 0.1, 0.5});
    return {start};
  }

private:
  std::size_t m_Components;
};

} // namespace

ContrastLaw FitMixtureLaw(const ClassSample& sample, int components)
{
  const FoundTail found = SearchTail(sample.contrasts, sample.units, MixtureFamily(sample.units, components),
                                     sample.roundingStep, sample.threads);
  const NormalisingTransform transform = MixtureFamily::TransformOf(found.law, sample.units);
  const GaussianMixture mixture = MixtureFamily::MixtureOf(found.law);
  ContrastLaw result;
  result.shape = [=](double contrast) { return mixture.LogSurvival(transform(contrast)); };
  result.name = Text("Gaussian mixture (", transform.Describe(), ")");
  result.details = mixture.Describe();
  result.fit = found.fit;
  return result;
}

} // namespace otb::sar
