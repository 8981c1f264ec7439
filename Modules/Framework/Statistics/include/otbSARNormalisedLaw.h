// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARNormalisedLaw_h
#define otbSARNormalisedLaw_h

#include "otbSARContrastLaw.h"
#include "otbSARGaussian.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{

/** A rising function of a contrast x in dB that makes clutter a standard Gaussian.
 *
 * It is the signed root of the deviance of Prentice's generalised F law (Biometrika, 1975). With
 * t = (x - mode) / width, d = sqrt(skew^2 + 2 tail) and s = (1 - skew / d) / 2,
 * \f[ y = \pm \sqrt{ 2 \frac{\ln(1 - s + s e^{d t}) - s d t}{s (1 - s) d^2} } + skew / 3. \f]
 * A `tail` of 0 covers speckle (skew = looks^-1/2), Weibull and log-normal clutter (skew = 0). A positive one ends in a
 * power law, as G0 does. K clutter lies very near. Defined for any finite x. */
struct NormalisingTransform
{
  double mode = 0;
  double width = 1;
  double skew = 0;
  double tail = 0;

  double operator()(double contrast) const;

  /** The parameters, for the log. */
  std::string Describe() const;
};

/** The family of laws that are simple, such as Gaussian, after a NormalisingTransform. The first TransformParameters
 * parameters give the transform. */
class NormalisedFamily : public TailFamily
{
public:
  static constexpr std::size_t TransformParameters = 4;

  explicit NormalisedFamily(const TailUnits& units);

  /** The transform of contrasts in dB. With the default units it is that of u. */
  static NormalisingTransform TransformOf(const Parameters& parameters, const TailUnits& units = {});

  std::vector<Parameters> Starts() const override;
  /** For a standard Gaussian. */
  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override;
  double Darkest() const override;
  double Prior(std::size_t index, double value) const override;

private:
  /** How many deviations a power-law tail must be worth. */
  double m_TailPrice;
};

/** Fits a NormalisingTransform to a sample, and gives the law of one Gaussian. It is for a statistic of noise, which
 * has no texture: the dark flank would only bend the law, and a stretch of the tail would follow weak targets. */
ContrastLaw FitNormalisedGaussian(const ClassSample& sample);

} // namespace otb::sar

#endif
