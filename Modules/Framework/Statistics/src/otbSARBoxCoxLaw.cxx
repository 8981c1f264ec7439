// SPDX-License-Identifier: Apache-2.0
#include "otbSARBoxCoxLaw.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

class BoxCoxGaussianFamily : public BoxCoxFamily<Gaussian>
{
  Gaussian TransformedLaw(const Gaussian& first, const Parameters& /*parameters*/) const override
  {
    return first;
  }
};

} // namespace

double BoxCox(double u, double lambda)
{
  if (lambda == 0 || (lambda < 0 && u > 0))
  {
    return 2 * u / (1 + std::sqrt(1 - 2 * lambda * u));
  }
  return std::expm1(lambda * u) / lambda;
}

double InverseBoxCox(double y, double lambda)
{
  if (lambda == 0 || (lambda < 0 && y > 0))
  {
    return y - lambda * y * y / 2;
  }
  return std::log1p(std::max(lambda * y, -1.0)) / lambda;
}

ContrastLaw FitBoxCoxGaussian(const ClassSample& sample)
{
  const auto fit = BoxCoxGaussianFamily().Fit(sample);
  ContrastLaw result;
  result.logSurvival = [law = fit.law](double contrast) { return law.LogSurvival(contrast); };
  result.name = Text("Box-Cox Gaussian (lambda ", fit.law.lambda, ")");
  result.followsTail = fit.followsTail;
  return result;
}

} // namespace otb::sar
