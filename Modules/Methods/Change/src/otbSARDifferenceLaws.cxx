// SPDX-License-Identifier: Apache-2.0
#include "otbSARDifferenceLaws.h"

#include "otbSARSpecialFunctions.h"
#include "otbSARTextureLaw.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace otb::sar
{

GaussianDifference GaussianDifference::Estimate(const DifferenceMoments& moments)
{
  return {moments.raw[0], std::sqrt(std::max(moments.Variance(), 0.0))};
}

double GaussianDifference::LogSurvival(double x) const
{
  return LogNormalTail((x - mean) / deviation);
}

std::optional<HomogeneousDifference> HomogeneousDifference::Estimate(const DifferenceMoments& moments)
{
  const double mean = moments.raw[0];
  if (!(moments.Variance() > mean * mean))
  {
    return std::nullopt;
  }
  const double sum = std::sqrt(2 * moments.Variance() - mean * mean);
  return HomogeneousDifference{(sum - mean) / 2, (sum + mean) / 2};
}

double HomogeneousDifference::LogSurvival(double x) const
{
  return std::log(above / (below + above)) - x / above;
}

std::optional<GammaDifference> GammaDifference::Estimate(const DifferenceMoments& moments)
{
  const auto [m1, m2, m3] = moments.raw;
  const double square = m1 * m1;
  const double order = 12 * square / (6 * m2 - 9 * square - std::sqrt(std::pow(3 * square - 6 * m2, 2) - 12 * m1 * m3));
  const double half = std::sqrt(m3 / (3 * m1 * (order + 1) * (order + 2)) - square / (order * order)) / 2;
  const GammaDifference law{order, half - m1 / (2 * order), half + m1 / (2 * order)};
  return order > 0 && law.k1 > 0 && law.k2 > 0 && std::isfinite(order + half) ? std::optional(law) : std::nullopt;
}

std::optional<GammaDifference> GammaDifference::EstimateWithSize(const DifferenceMoments& moments, double meanSize)
{
  // With a and b the mean sizes of the two sides, the mean is b - a and the mean size is (a^2 + b^2) / (a + b).
  const double mean = moments.raw[0];
  const double sum = meanSize + std::sqrt(meanSize * meanSize - mean * mean);
  const double order = 1 / (2 * moments.raw[1] / (sum * sum + 3 * mean * mean) - 1);
  const GammaDifference law{order, (sum - mean) / (2 * order), (sum + mean) / (2 * order)};
  return order > 0 && law.k1 > 0 && law.k2 > 0 ? std::optional(law) : std::nullopt;
}

double GammaDifference::LogSurvival(double x) const
{
  const double logShare = std::log(k2 / (k1 + k2));
  return x > 0 ? logShare + M_LN2 - LogGamma(order) + order / 2 * std::log(x / k2) +
                     LogBesselK(order, 2 * std::sqrt(x / k2))
               : logShare;
}

double GammaDifference::Threshold(double pfa) const
{
  return std::exp(
      SolveFalling([&](double t) { return LogSurvival(std::exp(t)) - std::log(pfa); }, std::log(order * k2), 1));
}

std::function<double(double)> MultiLookDifferenceTail(int looks, double positiveShare)
{
  // Each look adds one exponential variate and takes one away. A positive z is the sum of those that outlast the
  // others.
  const auto excess = [&](double logRatio)
  { return LogGammaRatioTail(looks, looks, std::exp(logRatio)) - std::log(std::min(positiveShare, 1 - 1e-6)); };
  const double outlasts = Logistic(-SolveFalling(excess, 0, 0.5));
  std::vector<double> logTerms(looks);
  double logTotal = -std::numeric_limits<double>::infinity();
  for (int lost = 0; lost < looks; ++lost)
  {
    logTotal = LogOfSum(logTotal, LogGamma(looks + lost) - LogGamma(lost + 1) + lost * std::log1p(-outlasts));
    logTerms[looks - 1 - lost] = logTotal - LogGamma(looks - lost);
  }
  return [logTerms, logTotal](double x)
  {
    x = std::clamp(x, -700.0, 700.0);
    const auto term = [&](std::size_t power) { return logTerms[power] + static_cast<double>(power) * x; };
    double greatest = term(0);
    for (std::size_t power = 1; power < logTerms.size(); ++power)
    {
      greatest = std::max(greatest, term(power));
    }
    double sum = 0;
    for (std::size_t power = 0; power < logTerms.size(); ++power)
    {
      sum += term(power) > greatest - 36 ? std::exp(term(power) - greatest) : 0;
    }
    return greatest + std::log(sum) - logTotal - std::exp(x);
  };
}

} // namespace otb::sar
