// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBoxCoxLaw_h
#define otbSARBoxCoxLaw_h

#include "otbSARContrastLaw.h"
#include "otbSARGaussian.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{

/** The Box-Cox transform (exp(lambda u) - 1) / lambda of a logarithm u, and its inverse.
 *
 * A lambda of 0 leaves u as it is. With a negative lambda the transform would be bounded, so for u > 0 it is
 * 2 u / (1 + sqrt(1 - 2 lambda u)) instead, which has the same curvature at 0 and gives a power-law tail. */
double BoxCox(double u, double lambda);
double InverseBoxCox(double y, double lambda);

/** The law of a contrast in dB, as a simple law of the Box-Cox transform of u = (contrast - centre) / scale.
 *
 * With a Gaussian for TLaw, a lambda of 0 is log-normal clutter, and speckle has a positive one. */
template <class TLaw>
struct BoxCoxLaw
{
  double centre = 0;
  double scale = 1;
  double lambda = 0;
  TLaw transformed{};

  /** ln P(contrast > x). */
  double LogSurvival(double contrast) const
  {
    return transformed.LogSurvival(BoxCox((contrast - centre) / scale, lambda));
  }

  /** The contrast that is exceeded with probability pfa, for pfa in (0, 0.5]. */
  double Threshold(double pfa) const
  {
    return centre + scale * InverseBoxCox(transformed.Threshold(pfa), lambda);
  }
};

/** The family of BoxCoxLaw, for SearchTail. The first three parameters give lambda and one Gaussian. */
template <class TLaw>
class BoxCoxFamily : public TailFamily
{
public:
  struct Result
  {
    BoxCoxLaw<TLaw> law;
    /** False if no law of the family comes near the histogram. */
    bool followsTail = true;
  };

  Result Fit(const ClassSample& sample) const
  {
    const FoundTail found = SearchTail(sample.contrasts, sample.units, *this, sample.roundingStep);
    BoxCoxLaw<TLaw> law = LawOf(found.law);
    law.centre = sample.units.centre;
    law.scale = sample.units.scale;
    return {law, found.followsTail};
  }

  std::vector<Parameters> Starts() const override
  {
    return {{0.15, 0, -0.05}};
  }

  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override
  {
    const BoxCoxLaw<TLaw> law = LawOf(parameters);
    std::vector<double> survivals(edges.size());
    std::transform(edges.begin(), edges.end(), survivals.begin(),
                   [&](double u) { return law.transformed.Survival(BoxCox(u, law.lambda)); });
    return survivals;
  }

  double Threshold(const Parameters& parameters, double pfa) const override
  {
    return LawOf(parameters).Threshold(pfa);
  }

  /** The prior of lambda spans speckle and log-normal clutter. It matters in small images only. */
  double Prior(std::size_t index, double value) const override
  {
    return index == 0 ? (LambdaOf(value) - 0.2) / 0.25 : TailFamily::Prior(index, value);
  }

  /** In decibels, the tail of clutter falls about as fast far out as nearer in, or faster. */
  bool IsClutter(const Parameters& parameters) const override
  {
    const BoxCoxLaw<TLaw> law = LawOf(parameters);
    const double nearDecade = law.Threshold(1e-2) - law.Threshold(1e-1);
    const double farDecade = (law.Threshold(1e-5) - law.Threshold(1e-2)) / 3;
    return farDecade < 1.15 * nearDecade;
  }

protected:
  /** The law of the transform, given the Gaussian of the first three parameters. */
  virtual TLaw TransformedLaw(const Gaussian& first, const Parameters& parameters) const = 0;

private:
  static double LambdaOf(double parameter)
  {
    return 1.5 * std::tanh(parameter);
  }

  BoxCoxLaw<TLaw> LawOf(const Parameters& parameters) const
  {
    BoxCoxLaw<TLaw> law;
    law.lambda = LambdaOf(parameters[0]);
    law.transformed =
        TransformedLaw({3 * std::tanh(parameters[1]), std::exp(3 * std::tanh(parameters[2]))}, parameters);
    return law;
  }
};

/** Fits the Box-Cox law of one Gaussian to the tail of a sample. */
ContrastLaw FitBoxCoxGaussian(const ClassSample& sample);

} // namespace otb::sar

#endif
