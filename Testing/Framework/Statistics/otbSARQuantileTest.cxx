// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuantile.h"
#include "otbSARTestSupport.h"

namespace otb::sar
{

TEST(MedianOfFew, IsTheMiddleOfTheSortedValuesWithTies)
{
  OnEveryTarget(
      []
      {
        std::mt19937 random(1);
        for (int count = 1; count <= 64; ++count)
        {
          std::vector<float> values(count);
          std::generate(values.begin(), values.end(), [&] { return std::uniform_int_distribution(-20, 9)(random); });
          const float median = MedianOfFew(values.data(), count);
          std::sort(values.begin(), values.end());
          ASSERT_EQ(median, values[count / 2]) << count;
        }
      });
}

} // namespace otb::sar
