// SPDX-License-Identifier: Apache-2.0
#include "otbSARDifferenceLaws.h"
#include "otbSARTestSupport.h"

namespace otb::sar
{
namespace
{

struct Sample
{
  std::vector<double> values;
  DifferenceMoments moments;
  double meanSize = 0;
};

/** From complex Gaussians. An order of 0 is no texture. */
Sample Simulate(double order, double correlation, double weight, int looks, int count)
{
  std::mt19937 random(7);
  std::normal_distribution<> part(0, M_SQRT1_2);
  std::gamma_distribution<> texture(order > 0 ? order : 1);
  Sample sample;
  for (int index = 0; index < count; ++index)
  {
    double z = 0;
    for (int look = 0; look < looks; ++look)
    {
      const std::complex<double> first{part(random), part(random)};
      const std::complex<double> change{part(random), part(random)};
      z += std::norm(correlation * first + std::sqrt(1 - correlation * correlation) * change) -
           weight * std::norm(first);
    }
    sample.values.push_back(z *= order > 0 ? texture(random) / order : 1);
    sample.meanSize += std::abs(z) / count;
    for (int power = 0; power < 3; ++power)
    {
      sample.moments.raw[power] += std::pow(z, power + 1) / count;
    }
  }
  return sample;
}

GammaDifference TrueLaw(double order, double correlation, double weight)
{
  const double root = std::sqrt(std::pow(1 - weight, 2) + 4 * weight * (1 - correlation * correlation));
  return {order, (root - 1 + weight) / (2 * order), (root + 1 - weight) / (2 * order)};
}

void ExpectShareAbove(const Sample& sample, double threshold, double share)
{
  const double expected = share * static_cast<double>(sample.values.size());
  EXPECT_NEAR(std::count_if(sample.values.begin(), sample.values.end(), [&](double z) { return z > threshold; }),
              expected, 4 * std::sqrt(expected));
}

} // namespace

TEST(DifferenceLaws, GiveTheReferenceThresholds)
{
  const std::vector<std::pair<GammaDifference, std::array<double, 3>>> cases{
      {{2, 0.3, 0.3}, {7.81093474, 21.7082175, 44.7684241}},
      {{0.7, 1.64, 1.21}, {16.7397097, 56.4708064, 129.001068}},
      {{25, 0.02, 0.03}, {5.92092941, 11.9867846, 19.8782004}}};
  for (const auto& [law, thresholds] : cases)
  {
    EXPECT_NEAR(law.Threshold(0.00045) / thresholds[0], 1, 1e-7);
    EXPECT_NEAR(law.Threshold(1e-6) / thresholds[1], 1, 1e-7);
    EXPECT_NEAR(law.Threshold(1e-9) / thresholds[2], 1, 1e-7);
  }
}

TEST(DifferenceLaws, AGreatOrderGivesTheHomogeneousLaw)
{
  EXPECT_NEAR((GammaDifference{1e6, 2e-6, 3e-6}.LogSurvival(30)), (HomogeneousDifference{2, 3}.LogSurvival(30)), 1e-3);
}

TEST(DifferenceLaws, ThePapersEstimatorInvertsItsMomentsUnlessTheImagesMatch)
{
  for (const auto& [v, k1, k2] : {GammaDifference{2, 0.2, 0.3}, {0.7, 1.64, 1.21}, {25, 0.02, 0.03}})
  {
    const double mean = v * (k2 - k1);
    const auto found = GammaDifference::Estimate(
        {{mean, 2 * v * (v + 1) * (k1 * k1 + k2 * k2 - k1 * k2), 6 * mean * (v + 1) * (v + 2) * (k1 * k1 + k2 * k2)}});
    ASSERT_TRUE(found);
    EXPECT_NEAR(found->order / v, 1, 1e-9);
    EXPECT_NEAR(found->k1 / k1, 1, 1e-9);
    EXPECT_NEAR(found->k2 / k2, 1, 1e-9);
  }
  EXPECT_FALSE(GammaDifference::Estimate({{0, 1.08, 0}}));
}

TEST(DifferenceLaws, TheMeanSizeRecoversSimulatedClutterMatchedOrNot)
{
  for (const double weight : {1.0, 0.7, 1.3})
  {
    const Sample sample = Simulate(2, 0.6, weight, 1, 400000);
    const GammaDifference truth = TrueLaw(2, 0.6, weight);
    const auto found = GammaDifference::EstimateWithSize(sample.moments, sample.meanSize);
    ASSERT_TRUE(found);
    // The order has a deviation of 1.2 % at this count, and the mean sizes of 0.4 %.
    EXPECT_NEAR(found->order, 2, 0.1);
    EXPECT_NEAR(found->order * found->k1 / (2 * truth.k1), 1, 0.016);
    EXPECT_NEAR(found->order * found->k2 / (2 * truth.k2), 1, 0.016);
    ExpectShareAbove(sample, truth.Threshold(1e-3), 1e-3);
  }
}

TEST(DifferenceLaws, TheHomogeneousEstimatorRecoversSimulatedClutter)
{
  const auto found = HomogeneousDifference::Estimate(Simulate(0, 0.9, 1.3, 1, 200000).moments);
  ASSERT_TRUE(found);
  EXPECT_NEAR(found->below, TrueLaw(1, 0.9, 1.3).k1, 0.008);
  EXPECT_NEAR(found->above, TrueLaw(1, 0.9, 1.3).k2, 0.008);
}

TEST(DifferenceLaws, TheMultiLookTailIsThatOfSummedLooks)
{
  for (const double weight : {1.0, 1.3})
  {
    const Sample sample = Simulate(0, 0.6, weight, 4, 200000);
    const double share =
        static_cast<double>(std::count_if(sample.values.begin(), sample.values.end(), [](double z) { return z > 0; })) /
        200000;
    for (const double height : {0.5, 4.0, 10.0})
    {
      ExpectShareAbove(sample, height * TrueLaw(1, 0.6, weight).k2,
                       share * std::exp(MultiLookDifferenceTail(4, share)(std::log(height))));
    }
  }
}

} // namespace otb::sar
