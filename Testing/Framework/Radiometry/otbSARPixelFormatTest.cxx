// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelFormat.h"
#include "otbSARTestSupport.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** Converts one pixel, in whole vectors and in the tail. NaN expects NaN. */
void ExpectAmplitude(const PixelFormat& format, const std::vector<float>& pixel, float expected)
{
  constexpr int count = 35;
  std::vector<float> pixels;
  for (int i = 0; i < count; ++i)
  {
    pixels.insert(pixels.end(), pixel.begin(), pixel.end());
  }
  OnEveryTarget(
      [&]
      {
        std::vector<float> amplitudes(count);
        ToAmplitude(format, pixels.data(), static_cast<Index>(pixel.size()), count, amplitudes.data());
        for (const float amplitude : amplitudes)
        {
          ASSERT_TRUE(std::isnan(expected) ? std::isnan(amplitude) : std::abs(amplitude - expected) <= 2e-6F * expected)
              << pixel[0] << " gave " << amplitude;
        }
      });
}

PixelFormat FormatOf(PixelScale scale, int component = 0)
{
  return {scale, component, 1, 0, -9999};
}

} // namespace

TEST(PixelFormat, ConvertsEachScale)
{
  ExpectAmplitude(FormatOf(PixelScale::Amplitude, 1), {1, 7, 3}, 7);
  ExpectAmplitude(FormatOf(PixelScale::Intensity), {49}, 7);
  ExpectAmplitude(FormatOf(PixelScale::Intensity), {-0.5F}, 0);
  ExpectAmplitude(FormatOf(PixelScale::Decibel), {-40}, 0.01F);
  ExpectAmplitude({PixelScale::Decibel, 0, 0.01F, -50, {}}, {7000}, 10);
  for (const float unit : {0.0F, 1e-30F, 1.0F, 1e30F})
  {
    ExpectAmplitude(FormatOf(PixelScale::Complex, 2), {9, 9, -3 * unit, 4 * unit}, 5 * unit);
  }
}

TEST(PixelFormat, LeavesOutNoDataAndWhatIsNotFinite)
{
  const float leftOut = std::nanf("");
  for (const float value : {-9999.0F, leftOut, HUGE_VALF, -HUGE_VALF})
  {
    for (const PixelScale scale :
         {PixelScale::Amplitude, PixelScale::Intensity, PixelScale::Decibel, PixelScale::Complex})
    {
      ExpectAmplitude(FormatOf(scale), {value, 0}, leftOut);
    }
  }
  const PixelFormat zeroIsNoData{PixelScale::Complex, 0, 1, 0, 0};
  ExpectAmplitude(zeroIsNoData, {0, 0}, leftOut);
  ExpectAmplitude(zeroIsNoData, {0, 2}, 2);
  ExpectAmplitude(zeroIsNoData, {2, leftOut}, leftOut);
}

} // namespace otb::sar
