// SPDX-License-Identifier: Apache-2.0
#include "otbSARGoodnessOfFit.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARTestSupport.h"
#include "otbSARTextureLaw.h"
#include "otbSARError.h"

namespace otb::sar
{

TEST(SpecialFunctions, TailsGoOnBeyondUnderflow)
{
  // Both have closed forms for whole shapes.
  for (const double x : {0.3, 40.0, 630.0, 700.0, 1e6})
  {
    EXPECT_NEAR(LogGammaTail(3, x) / (std::log(1 + x + x * x / 2) - x), 1, 1e-11);
    EXPECT_NEAR(LogGammaRatioTail(2, 300, x) / (std::log1p(300 * x / (1 + x)) - 300 * std::log1p(x)), 1, 1e-11);
  }
}

TEST(SpecialFunctions, BesselKMatchesTheStandardLibraryAndItsOwnLimits)
{
  for (const double order : {-2.3, 0.0, 0.5, 8.0})
  {
    for (const double x : {1e-3, 0.7, 30.0, 500.0})
    {
      EXPECT_NEAR(LogBesselK(order, x), std::log(std::cyl_bessel_k(std::abs(order), x)), 1e-10);
    }
  }
  EXPECT_NEAR(LogBesselK(0.5, 1e6), std::log(M_PI / 2e6) / 2 - 1e6, 1e-8);
  EXPECT_NEAR(LogBesselK(400, 1e-3), std::lgamma(400) - M_LN2 + 400 * std::log(2e3), 1e-8);
}

TEST(SpecialFunctions, RootFindersFindARootOrSaySo)
{
  EXPECT_NEAR(SolveFalling([](double x) { return 1e6 - x; }, 0, 1), 1e6, 1e-6);
  EXPECT_NEAR(SolveFalling([](double x) { return std::exp(-x) - 2; }, 5, 0.1), -M_LN2, 1e-11);
  EXPECT_EQ(SolveFalling([](double x) { return 3 - x; }, 3, 1), 3);

  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const double side : {1, -1})
  {
    const auto withoutRoot = [side](double x) { return 2 * side - std::tanh(x); };
    EXPECT_THROW(SolveFalling(withoutRoot, 0, 1), Error);
    EXPECT_EQ(SolveFallingOrInfinity(withoutRoot, 0, 1), side * infinity);
  }
  EXPECT_THROW(SolveFallingOrInfinity([](double x) { return std::sqrt(2 - x) + 1; }, 0, 1), Error);

  EXPECT_NEAR(InverseTrigamma(M_PI * M_PI / 6), 1, 1e-8);
  EXPECT_NEAR(InverseTrigamma(1e-9), 1e9 + 0.5, 10);
  EXPECT_NEAR(InverseTrigamma(1e12), 1e-6, 1e-14);
  for (const double value : {0.0, -1.0, infinity, std::nan("")})
  {
    EXPECT_THROW(InverseTrigamma(value), Error);
  }
}

TEST(TextureLaw, CompoundTailIsTheKLawAndSurvivesInterpolation)
{
  const auto exponential = [](double x) { return -std::exp(x); };
  for (const double order : {0.5, 4.0, 60.0})
  {
    const auto tail = [&](double x) { return TextureLaw{0, order}.LogCompoundTail(exponential, x); };
    const auto interpolated = InterpolateTail(tail, -10, 40, 200);
    for (const double x : {-3.0, 1.1, 4.0, 9.7, 14.2})
    {
      const double root = std::sqrt(order * std::exp(x));
      const double exact = M_LN2 - std::lgamma(order) + order * std::log(root) + LogBesselK(order, 2 * root);
      EXPECT_NEAR(tail(x) / exact, 1, 1e-7);
      EXPECT_NEAR(interpolated(x) / exact, 1, 1e-4);
    }
  }
}

TEST(GoodnessOfFit, MeasuresTheShiftBetweenTwoGaussians)
{
  std::mt19937 random(3);
  std::normal_distribution<double> decibels(0, 5);
  DecibelHistogram histogram;
  for (int sample = 0; sample < 1000000; ++sample)
  {
    histogram.Add(static_cast<FixedDecibel>(std::lround(decibels(random) * StepsPerDecibel)));
  }
  const GoodnessOfFit shifted(histogram, [](double x) { return LogNormalTail(x / 5 - 1); });
  EXPECT_NEAR(shifted.kullbackLeibler, 0.5, 0.005);
  EXPECT_NEAR(shifted.kolmogorovSmirnov, std::erf(0.5 * M_SQRT1_2), 0.003);
  const GoodnessOfFit right(histogram, [](double x) { return LogNormalTail(x / 5); });
  EXPECT_LT(right.kolmogorovSmirnov, 0.002);
  EXPECT_LT(right.meanSquareError, 1e-3 * shifted.meanSquareError);
}

} // namespace otb::sar
