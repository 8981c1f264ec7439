// SPDX-License-Identifier: Apache-2.0
#include "otbSARHistogram.h"
#include "otbSARTestSupport.h"

#include <cmath>

namespace otb::sar
{

TEST(DecibelHistogram, CountsZerosAsLowestAndSkipsLeftOutPixels)
{
  DecibelHistogram histogram;
  for (FixedDecibel value = 1; value <= 100; ++value)
  {
    for (const FixedDecibel added : {value, FixedZero, FixedLeftOut})
    {
      histogram.Add(added);
    }
  }
  EXPECT_EQ(histogram.Total(), 200);
  EXPECT_EQ(histogram.Count(FixedZero, 11), 110);
  EXPECT_EQ(histogram.Count(11, 21), 10);
  EXPECT_EQ(histogram.QuantileOfNonZero(0.9), 90);
}

TEST(AmplitudeHistogram, KeepsTheExactMeanOfEachBin)
{
  const std::vector<float> first{1000, 1001, std::nanf(""), 3e-20F};
  const std::vector<float> second{1001, -2, HUGE_VALF};
  AmplitudeHistogram histogram;
  AmplitudeHistogram other;
  histogram.Add(first.data(), 4);
  other.Add(second.data(), 3);
  histogram.Merge(other);
  const auto bins = histogram.Bins();
  ASSERT_EQ(bins.size(), 3U);
  EXPECT_EQ(bins[0].mean, 0);
  EXPECT_DOUBLE_EQ(bins[1].mean, 3e-20F);
  EXPECT_DOUBLE_EQ(bins[2].mean, 3002.0 / 3);
  EXPECT_EQ(bins[2].count, 3);
}

} // namespace otb::sar
