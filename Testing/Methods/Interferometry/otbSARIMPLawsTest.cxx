// SPDX-License-Identifier: Apache-2.0
#include "otbSARJointLaw.h"
#include "otbSARRingEstimator.h"
#include "otbSARTestSupport.h"

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr std::array<double, 3> Rates{0.00045, 1e-6, 1e-9};

template <class TLaw>
void ExpectThresholds(const TLaw& law, const std::array<double, 3>& thresholds)
{
  for (std::size_t index = 0; index < Rates.size(); ++index)
  {
    EXPECT_NEAR(law.Threshold(Rates[index]) / thresholds[index], 1, 1e-7);
    EXPECT_NEAR(law.LogSurvival(thresholds[index]), std::log(Rates[index]), 1e-6);
    const double step = 1e-3 * thresholds[index];
    const double fall =
        std::exp(law.LogSurvival(thresholds[index] - step)) - std::exp(law.LogSurvival(thresholds[index] + step));
    EXPECT_NEAR(law.Density(thresholds[index]) * 2 * step / fall, 1, 2e-4);
  }
}

/** Of speckle times a texture whose logarithm has this density, by plain sums. */
template <class TDensity>
LogCumulants ExactCumulants(const TDensity& density, double nu)
{
  std::array<double, 4> sums{};
  for (int step = -40000; step < 60000; ++step)
  {
    for (int power = 0; power < 4; ++power)
    {
      sums[power] += density(step * 1e-3) * std::pow(step * 1e-3, power);
    }
  }
  const double mean = sums[1] / sums[0];
  const double variance = sums[2] / sums[0] - mean * mean;
  // The digamma function at 1/2, and its first two derivatives.
  return {mean - std::log(nu) - 1.9635100260214235, variance + M_PI * M_PI / 2,
          sums[3] / sums[0] - mean * (3 * variance + mean * mean) - 16.828796644234320};
}

LogCumulants CumulantsOf(const SLaw& law)
{
  return ExactCumulants([&](double t)
                        { return std::exp(law.alpha * t - std::exp(-t) - law.epsilon * law.epsilon * std::exp(t)); },
                        law.nu);
}

} // namespace

TEST(IMPLaws, GiveTheReferenceThresholds)
{
  ExpectThresholds(ChiSquareLaw{175.4}, {0.0350975772, 0.0682101681, 0.106399353});
  ExpectThresholds(S0Law{-1.8463, 36.1198}, {1.05481583, 29.4553428, 1242.69289});
  ExpectThresholds(S0Law{-1.3556, 58.7012}, {2.73546869, 249.090087, 40683.8358});
  ExpectThresholds(S0Law{-12, 15}, {0.0458417413, 0.117507884, 0.258163613});
  ExpectThresholds(SLaw{-1.5, 0.1, 40}, {1.45655016, 14.3577172, 61.3598995});
  ExpectThresholds(SLaw{-3, 1, 10}, {0.437725431, 1.58221126, 4.20066357});
  ExpectThresholds(SLaw{-1.8463, 0, 36.1198}, {1.05481583, 29.4553428, 1242.69289});
}

TEST(IMPLaws, EstimatorsInvertExactCumulants)
{
  for (const SLaw& law : {SLaw{-1.5, 0.1, 40}, SLaw{-3, 1, 10}, SLaw{-0.7, 0.4, 2}})
  {
    const SLaw found = SLaw::Estimate(CumulantsOf(law)).value();
    EXPECT_NEAR(found.alpha / law.alpha, 1, 1e-6);
    EXPECT_NEAR(found.epsilon / law.epsilon, 1, 1e-6);
    EXPECT_NEAR(found.nu / law.nu, 1, 1e-6);
  }
  const S0Law found = S0Law::Estimate(CumulantsOf({-1.85, 0, 36})).value();
  EXPECT_NEAR(found.alpha, -1.85, 1e-7);
  EXPECT_NEAR(found.nu, 36, 1e-5);
  EXPECT_FALSE(S0Law::Estimate({0, 4.9, -16}));
  EXPECT_FALSE(SLaw::Estimate({0, 4.9, -16}));
}

TEST(IMPLaws, EstimatorsRecoverTheParametersOfSamples)
{
  constexpr int count = 1000000;
  std::mt19937 random(2012);
  std::normal_distribution<double> gaussian;
  std::gamma_distribution<double> gamma(2);
  const auto cumulantsOf = [&](const auto& draw)
  {
    std::array<double, 2> sums{};
    for (int sample = 0; sample < count; ++sample)
    {
      const double value = std::log(draw() * std::pow(gaussian(random), 2) / 2);
      sums = {sums[0] + value / count, sums[1] + value * value / count};
    }
    return LogCumulants{sums[0], sums[1] - sums[0] * sums[0], 0};
  };
  // Four standard errors. The first cumulant's is 0.0022; the second's is 0.013, which moves alpha by 0.032.
  EXPECT_NEAR(ChiSquareLaw::Estimate(cumulantsOf([] { return 1 / 175.0; })).nu0 / 175, 1, 0.009);
  const S0Law found = S0Law::Estimate(cumulantsOf([&] { return 1 / (36 * gamma(random)); })).value();
  EXPECT_NEAR(found.alpha, -2, 0.13);
  EXPECT_NEAR(found.nu / 36, 1, 0.09);
}

TEST(RingEstimator, ScoresAsTheLawThatTheCumulantsGive)
{
  const RingEstimator homogeneous(IMPLaw::ChiSquare, Threads(2));
  const RingEstimator s0(IMPLaw::S0, Threads(2));
  const RingEstimator s(IMPLaw::S, Threads(2));
  for (const SLaw& law : {SLaw{-1.5, 0.1, 40}, SLaw{-3, 1, 10}, SLaw{-0.7, 0.4, 2}, SLaw{-9, 0, 5}})
  {
    const LogCumulants cumulants = CumulantsOf(law);
    for (const double pfa : {1e-2, 1e-4, 1e-6})
    {
      const auto relativeScore = [&](const RingEstimator& estimator, double zeta)
      { return estimator.Score(std::log(zeta), cumulants) / -std::log10(pfa); };
      EXPECT_NEAR(relativeScore(homogeneous, ChiSquareLaw::Estimate(cumulants).Threshold(pfa)), 1, 0.002);
      EXPECT_NEAR(relativeScore(s0, S0Law::Estimate(cumulants)->Threshold(pfa)), 1, 0.002);
      EXPECT_NEAR(relativeScore(s, law.Threshold(pfa)), 1, 0.03);
    }
  }
  EXPECT_EQ(s0.Score(3, {0, 4, 0}), homogeneous.Score(3, {0, 4, 0}));
}

TEST(JointLaw, TailIsThatOfInterferogramsOfComplexGaussians)
{
  constexpr int count = 200000;
  std::mt19937 random(2004);
  std::normal_distribution<double> part(0, M_SQRT1_2);
  for (const auto& [coherence, looks] : {std::pair{0.97, 9}, {0.6, 4}, {0.9, 1}})
  {
    const JointLaw law(coherence, looks);
    std::vector<double> logTails;
    double meanLog = 0;
    for (int sample = 0; sample < count; ++sample)
    {
      std::complex<double> mean;
      for (int look = 0; look < looks; ++look)
      {
        const std::complex<double> fore{part(random), part(random)};
        const std::complex<double> change{part(random), part(random)};
        mean += fore * std::conj(coherence * fore + std::sqrt(1 - coherence * coherence) * change) / (1.0 * looks);
      }
      logTails.push_back(law.LogSurvival(law.Surprise(std::log(std::abs(mean)), std::abs(mean) - mean.real())));
      meanLog += std::log(std::abs(mean)) / count;
    }
    EXPECT_NEAR(law.MeanLogMagnitude(), meanLog, 4 * 1.3 / std::sqrt(count * looks / 2));
    for (const double pfa : {0.3, 1e-2, 1e-3})
    {
      const auto beyond =
          std::count_if(logTails.begin(), logTails.end(), [&](double tail) { return tail < std::log(pfa); });
      EXPECT_NEAR(beyond, pfa * count, 4 * std::sqrt(pfa * count)) << coherence;
    }
  }
}

} // namespace otb::sar
