// SPDX-License-Identifier: Apache-2.0
#include "otbSARScoreTable.h"
#include "otbSARTestSupport.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** Exponential intensities, in dB. */
ScoreTable SpeckleTable()
{
  return {[](double decibels) { return -std::pow(10.0, decibels / 10); }, -40, 90};
}

} // namespace

TEST(ScoreTable, FollowsTheTailAndNeverFalls)
{
  std::vector<float> statistic(20011);
  for (std::size_t i = 0; i < statistic.size(); ++i)
  {
    statistic[i] = -50 + 0.008F * static_cast<float>(i);
  }
  OnEveryTarget(
      [&]
      {
        std::vector<float> score(statistic.size());
        SpeckleTable().Score(statistic.data(), static_cast<Index>(score.size()), score.data());
        EXPECT_TRUE(std::is_sorted(score.begin(), score.end()));
        EXPECT_EQ(score.back(), ScoreTable::MaximumScore);
        for (std::size_t i = 0; statistic[i] < 60; ++i)
        {
          const double exact = std::pow(10.0, statistic[i] / 10.0) / std::log(10.0);
          ASSERT_NEAR(score[i], exact, 5e-5 + 1e-5 * exact);
        }
      });
}

TEST(ScoreTable, SkipsOnlyScoresUnderTheLeast)
{
  std::mt19937 random(1);
  std::vector<float> statistic(3011);
  std::generate(statistic.begin(), statistic.end(),
                [&] { return std::uniform_real_distribution<float>(3, 4)(random); });
  statistic[5] = statistic.back() = std::nanf("");
  const auto count = static_cast<Index>(statistic.size());
  OnEveryTarget(
      [&]
      {
        std::vector<float> all(count);
        std::vector<float> high(count);
        SpeckleTable().Score(statistic.data(), count, all.data());
        SpeckleTable().Score(statistic.data(), count, high.data(), 1);
        EXPECT_TRUE(std::equal(all.begin(), all.end(), high.begin(),
                               [](float exact, float given)
                               { return given == exact || (given == 0 && exact >= 0 && exact < 1); }));
        EXPECT_GT(std::count(high.begin(), high.end(), 0), count / 2);
      });
}

TEST(ScoreTable, DecisionAndScoreAgreeOnEitherSideOfTheThreshold)
{
  OnEveryTarget(
      []
      {
        const ScoreTable table = SpeckleTable();
        for (const double pfa : {0.5, 0.37, 4.5e-4, 1e-5, 1e-30})
        {
          const float threshold = table.Threshold(pfa);
          const std::array statistic{std::nextafter(threshold, -100.0F), threshold, std::nanf("")};
          std::array<float, 3> score{};
          std::array<std::uint8_t, 3> mask{};
          table.Score(statistic.data(), 3, score.data());
          Decide(statistic.data(), 3, threshold, mask.data());
          EXPECT_NEAR(threshold, 10 * std::log10(-std::log(pfa)), 1e-4);
          EXPECT_LT(score[0], -std::log10(pfa));
          EXPECT_GE(score[1], -std::log10(pfa));
          EXPECT_EQ(score[2], ScoreNoData);
          EXPECT_EQ(mask, (std::array{MaskClutter, MaskDetection, MaskNoData}));
        }
      });
}

} // namespace otb::sar
