// SPDX-License-Identifier: Apache-2.0
#include "otbSARNormalisedLaw.h"

#include "otbSARError.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

double NormalisingTransform::operator()(double contrast) const
{
  // The least tail keeps d and s off 0, and changes y by under 1e-4 down to a probability of 1e-30.
  const double heaviness = std::max(tail, 1e-8);
  const double d = std::sqrt(skew * skew + 2 * heaviness);
  // The deviance is the same for 1 - s and -t. This form of the lesser of s and 1 - s does not cancel.
  const double s = heaviness / (d * (d + std::abs(skew)));
  const double t = (contrast - mode) / width;
  const double w = skew < 0 ? -d * t : d * t;
  const double logSum = w < 500 ? std::log1p(s * std::expm1(w)) : w + std::log(s);
  return std::copysign(std::sqrt(std::max(logSum - s * w, 0.0) * 4 / heaviness), t) + skew / 3;
}

std::string NormalisingTransform::Describe() const
{
  return Text("mode ", mode, " dB, width ", width, " dB, skew ", skew, ", tail ", tail);
}

// Zeros are mostly shade. What is left of it bends the dark flank as texture would, so a tail then needs more evidence.
NormalisedFamily::NormalisedFamily(const TailUnits& units)
  : m_TailPrice(3 + std::min(10 * (1 - units.nonZeroShare), 3.0))
{
}

NormalisingTransform NormalisedFamily::TransformOf(const Parameters& parameters, const TailUnits& units)
{
  return {units.centre + units.scale * 3 * std::tanh(parameters[0] / 3),
          units.scale * std::exp(3 * std::tanh(parameters[1] / 3)), 3 * std::tanh(parameters[2] / 3),
          std::pow(2 * std::tanh(parameters[3] / 2), 2)};
}

std::vector<TailFamily::Parameters> NormalisedFamily::Starts() const
{
  return {{0.15, -0.2, 0.5, 0.002}, {0.05, -0.3, 0.3, 0.4}};
}

std::vector<double> NormalisedFamily::Survivals(const Parameters& parameters, const std::vector<double>& edges) const
{
  const NormalisingTransform transform = TransformOf(parameters);
  std::vector<double> survivals(edges.size());
  std::transform(edges.begin(), edges.end(), survivals.begin(), [&](double u) { return NormalTail(transform(u)); });
  return survivals;
}

double NormalisedFamily::Darkest() const
{
  // About a tenth of the clutter is darker. The dark flank tells texture, which widens it, from targets, which do not.
  return -1.3;
}

double NormalisedFamily::Prior(std::size_t index, double value) const
{
  constexpr std::size_t skew = 2;
  constexpr std::size_t tail = 3;
  // The skews of radar clutter run from 0 to 1.
  if (index == skew)
  {
    return (value - 0.5) / 0.5;
  }
  // A power-law tail has a price, since a slight one follows any weak targets. Beyond that it is free.
  return index == tail ? m_TailPrice * std::tanh(value / 0.15) : TailFamily::Prior(index, value);
}

ContrastLaw FitNormalisedGaussian(const ClassSample& sample)
{
  class BrightSideFamily : public NormalisedFamily
  {
  public:
    using NormalisedFamily::NormalisedFamily;

    double Darkest() const override
    {
      return -0.2;
    }
  };
  const FoundTail found =
      SearchTail(sample.contrasts, sample.units, BrightSideFamily(sample.units), sample.roundingStep, sample.threads);
  const NormalisingTransform transform = NormalisedFamily::TransformOf(found.law, sample.units);
  ContrastLaw result;
  result.shape = [transform](double contrast) { return Gaussian().LogSurvival(transform(contrast)); };
  result.name = Text("Gaussian (", transform.Describe(), ")");
  result.fit = found.fit;
  result.fit.stretch = {};
  return result;
}

} // namespace otb::sar
