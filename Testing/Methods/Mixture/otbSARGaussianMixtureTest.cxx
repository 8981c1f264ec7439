// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARExpectationMaximisation.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARTestSupport.h"

#include <boost/math/special_functions/erf.hpp>

namespace otb::sar
{
namespace
{

GaussianMixture ReferenceMixture()
{
  return {{{0.6, 1.0, 0.4}, {0.3, 2.0, 0.6}, {0.1, 3.5, 1.0}}};
}

GaussianMixture FitSamples(const std::vector<float>& samples, int components)
{
  AmplitudeHistogram histogram;
  histogram.Add(samples.data(), static_cast<Index>(samples.size()));
  return FitByExpectationMaximisation(histogram.Bins(), components);
}

} // namespace

TEST(GaussianMixture, ThresholdsMatchQuadratureOfTheDensity)
{
  for (const auto& [pfa, threshold] : {std::pair{4.5e-4, 6.11205414}, {1e-6, 7.76489079}, {1e-9, 9.11200124}})
  {
    EXPECT_NEAR(ReferenceMixture().Threshold(pfa), threshold, 1e-8 * threshold);
  }
}

TEST(GaussianMixture, NormalTailHoldsBeyondUnderflow)
{
  for (const long double z : {-8.0L, -1.0L, 0.0L, 3.0L, 34.9L, 35.1L, 60.0L, 140.0L})
  {
    const auto exact = static_cast<double>(z < 0 ? std::log1p(-boost::math::erfc(-z / std::sqrt(2.0L)) / 2)
                                                 : std::log(boost::math::erfc(z / std::sqrt(2.0L)) / 2));
    EXPECT_NEAR(LogNormalTail(static_cast<double>(z)), exact, 1e-12 * std::abs(exact));
  }
  EXPECT_TRUE(std::isfinite(ReferenceMixture().LogSurvival(HUGE_VAL)));
}

TEST(ExpectationMaximisation, RecoversAKnownMixture)
{
  const GaussianMixture truth{{{0.6, 10, 1}, {0.3, 18, 1.5}, {0.1, 30, 2}}};
  constexpr double count = 200000;
  std::mt19937 random(5);
  std::vector<float> samples;
  for (const auto& component : truth.components)
  {
    std::normal_distribution<double> law(component.mean, component.sigma);
    std::generate_n(std::back_inserter(samples), std::lround(count * component.weight), [&] { return law(random); });
  }
  const GaussianMixture fitted = FitSamples(samples, 3);
  for (int m = 0; m < 3; ++m)
  {
    const auto& [weight, mean, sigma] = truth.components[m];
    const double standardError = sigma / std::sqrt(count * weight);
    EXPECT_NEAR(fitted.components[m].weight, weight, 4 * std::sqrt(weight / count));
    EXPECT_NEAR(fitted.components[m].mean, mean, 4 * standardError);
    EXPECT_NEAR(fitted.components[m].sigma, sigma, 4 * standardError);
  }
}

TEST(ExpectationMaximisation, SurvivesSpikesAndRefusesAConstant)
{
  std::vector<float> samples(1000, 0);
  EXPECT_THROW(FitSamples(samples, 3), Error);
  std::fill_n(samples.begin(), 30, 255);
  EXPECT_NEAR(FitSamples(samples, 3).Threshold(0.015), 255, 1e-3);
}

} // namespace otb::sar
