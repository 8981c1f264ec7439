// SPDX-License-Identifier: Apache-2.0
#include "otbSARMixtureTail.h"
#include "otbSARTestSupport.h"

#include <boost/math/special_functions/gamma.hpp>

#include <functional>

namespace otb::sar
{
namespace
{

/** The probability that the intensity exceeds a value. */
using Tail = std::function<double(double)>;

constexpr double SampleSize = 4e6;

double Intensity(double decibels)
{
  return std::pow(10.0, decibels / 10);
}

Tail KTail(double order)
{
  return [=](double t)
  {
    return 2 / std::tgamma(order) * std::pow(order * t, order / 2) * std::cyl_bessel_k(order, 2 * std::sqrt(order * t));
  };
}

Tail GammaTail(double looks)
{
  return [=](double t) { return boost::math::gamma_q(looks, looks * t); };
}

std::vector<Tail> Tails()
{
  return {GammaTail(1),
          GammaTail(4.4),
          KTail(1),
          KTail(10),
          [](double t) { return std::exp(-std::pow(t, 0.6)); },
          [](double t) { return std::erfc(std::log(t) / 1.2 / M_SQRT2) / 2; }};
}

DecibelHistogram Draw(const Tail& tail, std::mt19937& random)
{
  DecibelHistogram histogram;
  double above = 1;
  for (FixedDecibel value = -40 * StepsPerDecibel; above > 1e-12; ++value)
  {
    const double mass = above - tail(Intensity((value + 1.0) / StepsPerDecibel));
    for (int count = mass > 0 ? std::poisson_distribution(SampleSize * mass)(random) : 0; count > 0; --count)
    {
      histogram.Add(value);
    }
    above -= mass;
  }
  return histogram;
}

ContrastLaw LawOf(const DecibelHistogram& histogram, int components)
{
  return FitMixtureLaw({histogram, TailUnits::Of(histogram).value()}, components);
}

double ThresholdOf(const ContrastLaw& law, double pfa)
{
  return law.Threshold(pfa, {0, 5});
}

void ExpectRateHolds(const ContrastLaw& law, const Tail& tail, std::initializer_list<double> rates)
{
  for (const double pfa : rates)
  {
    const double ratio = tail(Intensity(ThresholdOf(law, pfa))) / pfa;
    EXPECT_TRUE(ratio > 0.5 && ratio < 2) << "ratio " << ratio << " at " << pfa;
  }
}

} // namespace

TEST(MixtureTail, HoldsTheRateFromTheBodyToBeyondTheSample)
{
  std::mt19937 random(6);
  for (const Tail& tail : Tails())
  {
    ExpectRateHolds(LawOf(Draw(tail, random), 3), tail, {0.5, 0.1, 1e-3, 1e-5, 1e-7});
  }
}

TEST(MixtureTail, IsNotMovedByTwoPopulationsOfTargets)
{
  std::mt19937 random(7);
  for (const Tail& tail : Tails())
  {
    DecibelHistogram histogram = Draw(tail, random);
    const double threshold = ThresholdOf(LawOf(histogram, 3), 1e-5);
    const auto addTargets = [&](double share, double from, double to)
    {
      std::uniform_real_distribution<double> decibels(threshold + from, threshold + to);
      for (int target = 0; target < share * SampleSize; ++target)
      {
        histogram.Add(static_cast<FixedDecibel>(decibels(random) * StepsPerDecibel));
      }
    };
    addTargets(0.005, 2, 20);
    addTargets(0.0005, -4, 4);
    ExpectRateHolds(LawOf(histogram, 3), tail, {1e-3, 1e-4, 1e-5});
  }
}

TEST(MixtureTail, AddsComponentsOnlyForClutterThatNeedsThem)
{
  std::mt19937 random(8);
  EXPECT_EQ(LawOf(Draw(GammaTail(4.4), random), 3).details.size(), 1U);

  const Tail mixed = [](double t) { return 0.8 * GammaTail(4.4)(t) + 0.2 * GammaTail(1)(t); };
  ExpectRateHolds(LawOf(Draw(mixed, random), 3), mixed, {1e-3, 1e-4, 1e-5});

  const Tail halves = [](double t) { return 0.5 * GammaTail(12)(t) + 0.5 * GammaTail(2)(t); };
  const DecibelHistogram histogram = Draw(halves, random);
  const ContrastLaw law = LawOf(histogram, 3);
  EXPECT_GT(law.details.size(), 1U);
  ExpectRateHolds(law, halves, {1e-3, 1e-4, 1e-5});
  EXPECT_EQ(LawOf(histogram, 1).details.size(), 1U);
}

TEST(MixtureTail, FollowsASpikyTailWithinItsBound)
{
  std::mt19937 random(9);
  const Tail speckle = GammaTail(1);
  const double plain = ThresholdOf(LawOf(Draw(speckle, random), 3), 1e-9);
  const Tail spiky = [&](double t) { return 0.99 * speckle(t) + 0.01 * speckle(t / 2.2); };
  ExpectRateHolds(LawOf(Draw(spiky, random), 3), spiky, {1e-2, 1e-3, 1e-4, 1e-5});

  const Tail wild = [&](double t) { return 0.997 * speckle(t) + 0.003 * speckle(t / 30); };
  EXPECT_LT(ThresholdOf(LawOf(Draw(wild, random), 3), 1e-9), plain + 2);
}

} // namespace otb::sar
