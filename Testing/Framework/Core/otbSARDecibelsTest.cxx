// SPDX-License-Identifier: Apache-2.0
#include "otbSARDecibels.h"
#include "otbSARTestSupport.h"

#include <cmath>
#include <limits>

namespace otb::sar
{

constexpr float Infinity = std::numeric_limits<float>::infinity();

TEST(Decibels, MatchTheLogarithmOverAllNormalFloats)
{
  std::vector<float> amplitudes(10007);
  for (std::size_t i = 0; i < amplitudes.size(); ++i)
  {
    amplitudes[i] = static_cast<float>(std::pow(10.0, -37.5 + 0.0075 * static_cast<double>(i)));
  }
  const auto count = static_cast<Index>(amplitudes.size());
  OnEveryTarget(
      [&]
      {
        std::vector<float> decibels(count);
        std::vector<FixedDecibel> fixed(count);
        ToDecibels(amplitudes.data(), count, decibels.data());
        ToFixedDecibels(amplitudes.data(), count, 12.5F, fixed.data());
        for (Index i = 0; i < count; ++i)
        {
          const double exact = 20 * std::log10(double{amplitudes[i]});
          ASSERT_NEAR(decibels[i], exact, 2e-4);
          ASSERT_NEAR(fixed[i], std::clamp(exact - 12.5, -500.0, 500.0) * 64, 0.52);
        }
      });
}

TEST(Decibels, MarkWhatHasNoLogarithm)
{
  OnEveryTarget(
      []
      {
        for (const float value : {0.0F, -3.0F, 1e-42F, std::nanf(""), Infinity, -Infinity})
        {
          // Long enough for whole vectors and a tail.
          const std::vector<float> amplitudes(35, value);
          std::vector<float> decibels(35);
          std::vector<FixedDecibel> fixed(35);
          ToDecibels(amplitudes.data(), 35, decibels.data());
          ToFixedDecibels(amplitudes.data(), 35, 0, fixed.data());
          for (const int i : {0, 34})
          {
            EXPECT_TRUE(std::isfinite(value) ? decibels[i] == DecibelsOfZero : std::isnan(decibels[i])) << value;
            EXPECT_EQ(fixed[i], std::isfinite(value) ? FixedZero : FixedLeftOut) << value;
          }
        }
      });
}

} // namespace otb::sar
