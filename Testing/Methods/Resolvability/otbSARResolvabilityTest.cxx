// SPDX-License-Identifier: Apache-2.0
#include "otbSARResolvability.h"
#include "otbSARTestSupport.h"

#include <boost/math/quadrature/trapezoidal.hpp>

namespace otb::sar
{

TEST(Resolvability, GivesTheReferenceValues)
{
  // k, rho and looks; then the midpoint and the exact probability at 1, 1.5 and 2 m, for 150 MHz.
  const std::vector<std::array<double, 9>> cases{{0.8, 0, 1, 0.1419, 0.2355, 0.4384, 0.5918, 0.8353, 0.9727},
                                                 {0.8, 0.5, 1, 0.0546, 0.0938, 0.2924, 0.3919, 0.8481, 0.9747},
                                                 {0.8, 0.5, 2, 0.0472, 0.0708, 0.3236, 0.3807, 0.9615, 0.9979},
                                                 {0.5, 0.9, 1, 0.0052, 0.0098, 0.0224, 0.0346, 0.8672, 0.9402},
                                                 {0.5, 0.5, 4, 0.0148, 0.0202, 0.0582, 0.0653, 0.96, 0.9914}};
  for (const auto& row : cases)
  {
    const PairLaw law(row[1], row[2]);
    for (int index = 0; index < 3; ++index)
    {
      const double separation = (1 + 0.5 * index) / ResolutionOf(150e6);
      EXPECT_NEAR(ResolvedShare(law, DipRule::Midpoint, row[0], separation), row[3 + 2 * index], 0.002);
      EXPECT_NEAR(ResolvedShare(law, DipRule::Exact, row[0], separation), row[4 + 2 * index], 0.002);
    }
  }
}

TEST(Resolvability, TheDensityIsThatOfThePaperAndIntegratesToOne)
{
  for (const auto& pair : {std::array{0.0, 1.0}, {0.5, 2.5}, {0.95, 1.0}, {0.9, 100.0}})
  {
    const double rho = pair[0];
    const double n = pair[1];
    using boost::math::quadrature::trapezoidal;
    const auto overPhase = [&](double t)
    {
      return std::exp(t) *
             trapezoidal([&](double phase) { return PairLaw::Density(std::exp(t), phase, rho, n); }, -M_PI, M_PI, 1e-9);
    };
    EXPECT_NEAR(trapezoidal(overPhase, -10 / std::sqrt(n), 10 / std::sqrt(n), 1e-8), 1, 1e-6);
  }
  const double v = 1.7;
  const double rho = 0.6;
  const double n = 2.5;
  for (const double phase : {0.4, 2.8})
  {
    const double z = std::pow(2 * rho * v * std::cos(phase) / (1 + v * v), 2);
    double series = 0;
    double term = 1;
    for (int order = 0; order < 100; ++order)
    {
      series += term;
      term *= z * (n + 0.5 + order) / (0.5 + order);
    }
    const double printed = std::pow(1 - rho * rho, n) / M_PI * std::pow(v / (1 + v * v), 2 * n) *
                           (std::tgamma(2 * n) / std::pow(std::tgamma(n), 2) / v * series +
                            n * std::pow(4, n) * rho * std::cos(phase) / (1 + v * v) * std::pow(1 - z, -n - 1));
    EXPECT_NEAR(PairLaw::Density(v, phase, rho, n) / printed, 1, 1e-9);
  }
}

TEST(Resolvability, FullCorrelationStepsAtOneDistance)
{
  for (const DipRule rule : {DipRule::Exact, DipRule::Midpoint, DipRule::Fast})
  {
    EXPECT_EQ(ResolvedShare(PairLaw(1, 1), rule, 0.5, 1.716 / ResolutionOf(150e6)), 0);
    EXPECT_EQ(ResolvedShare(PairLaw(1, 1), rule, 0.5, 1.718 / ResolutionOf(150e6)), 1);
    EXPECT_NEAR(SeparationFor(PairLaw(1 - 1e-9, 100), rule, 0.5, 0.5) * ResolutionOf(150e6), 1.717, 0.001);
  }
}

} // namespace otb::sar
