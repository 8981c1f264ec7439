// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPLaws.h"

#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

constexpr double SpeckleShape = 0.5;
// With a smaller variance of its logarithm, the texture's shape would be in the millions.
constexpr double LeastTextureVariance = 1e-6;

/** The texture with this variance of its logarithm, whose Gamma shape is `gammaPart` of its two shapes. */
TextureLaw TextureOf(double variance, double gammaPart)
{
  const auto law = [&](double logShape) {
    return TextureLaw{std::exp(logShape) * (1 - gammaPart), std::exp(logShape) * gammaPart};
  };
  return law(SolveFalling([&](double logShape) { return std::log(law(logShape).LogCumulants()[1] / variance); },
                          -std::log(variance), 0.3));
}

} // namespace

LogCumulants WithoutSpeckle(const LogCumulants& cumulants)
{
  static const LogCumulants speckle{Polygamma(0, SpeckleShape), Polygamma(1, SpeckleShape), Polygamma(2, SpeckleShape)};
  return {cumulants[0] - speckle[0], cumulants[1] - speckle[1], cumulants[2] - speckle[2]};
}

ChiSquareLaw ChiSquareLaw::Estimate(const LogCumulants& cumulants)
{
  return {std::exp(-WithoutSpeckle(cumulants)[0])};
}

double ChiSquareLaw::Density(double zeta) const
{
  return std::sqrt(nu0 / (M_PI * zeta)) * std::exp(-nu0 * zeta);
}

double ChiSquareLaw::LogSurvival(double zeta) const
{
  return LogGammaTail(SpeckleShape, nu0 * zeta);
}

double ChiSquareLaw::Threshold(double pfa) const
{
  return GammaThreshold(SpeckleShape, pfa) / nu0;
}

std::optional<S0Law> S0Law::Estimate(const LogCumulants& cumulants)
{
  const LogCumulants texture = WithoutSpeckle(cumulants);
  if (!(texture[1] > LeastTextureVariance))
  {
    return std::nullopt;
  }
  const double shape = InverseTrigamma(texture[1]);
  return S0Law{-shape, std::exp(-Polygamma(0, shape) - texture[0])};
}

double S0Law::Density(double zeta) const
{
  return std::sqrt(nu / (M_PI * zeta)) *
         std::exp(LogGamma(0.5 - alpha) - LogGamma(-alpha) + (alpha - 0.5) * std::log1p(nu * zeta));
}

double S0Law::LogSurvival(double zeta) const
{
  return LogGammaRatioTail(SpeckleShape, -alpha, nu * zeta);
}

double S0Law::Threshold(double pfa) const
{
  return GammaRatioThreshold(SpeckleShape, -alpha, pfa) / nu;
}

// In all that follows, nu zeta is speckle times exp(s) / inverseShape, with s from the TextureLaw.

std::optional<SLaw> SLaw::Estimate(const LogCumulants& cumulants)
{
  const std::optional<S0Law> limit = S0Law::Estimate(cumulants);
  if (!limit)
  {
    return std::nullopt;
  }
  const LogCumulants wanted = WithoutSpeckle(cumulants);
  if (wanted[2] >= -Polygamma(2, -limit->alpha))
  {
    return SLaw{limit->alpha, 0, limit->nu};
  }
  // The skew falls from that of S0 to 0 as the Gamma part rises from 0 to a half.
  const auto textureAt = [&](double t) { return TextureOf(wanted[1], Logistic(t) / 2); };
  const TextureLaw texture = wanted[2] <= 0
                                 ? TextureOf(wanted[1], 0.5)
                                 : textureAt(SolveFallingOrInfinity(
                                       [&](double t) { return textureAt(t).LogCumulants()[2] - wanted[2]; }, 0, 1));
  return SLaw{texture.Alpha(), texture.Epsilon(),
              std::exp(texture.LogCumulants()[0] - wanted[0]) / texture.inverseShape};
}

double SLaw::Density(double zeta) const
{
  if (epsilon == 0)
  {
    return S0Law{alpha, nu}.Density(zeta);
  }
  const double root = std::sqrt(1 + nu * zeta);
  return std::sqrt(nu * epsilon / (M_PI * zeta)) *
         std::exp((alpha - 0.5) * std::log(root) + LogBesselK(0.5 - alpha, 2 * epsilon * root) -
                  LogBesselK(alpha, 2 * epsilon));
}

double SLaw::LogSurvival(double zeta) const
{
  const TextureLaw texture = TextureLaw::FromBesselForm(alpha, epsilon);
  return texture.LogCompoundTail([](double x) { return LogGammaTail(SpeckleShape, std::exp(x)); },
                                 std::log(nu * zeta * texture.inverseShape));
}

double SLaw::Threshold(double pfa) const
{
  return std::exp(SolveFalling([&](double x) { return LogSurvival(std::exp(x)) - std::log(pfa); }, -std::log(nu), 1));
}

} // namespace otb::sar
