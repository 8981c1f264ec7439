// SPDX-License-Identifier: Apache-2.0
#include "otbSARLocalContrast.h"
#include "otbSARTestSupport.h"

#include <cmath>
#include <cstring>

namespace otb::sar
{
namespace
{

/** Gives the kernel no more of the image than it says it reads. */
Plane<float> ContrastOf(const Plane<float>& amplitude, const Ring& ring, const Rect& region, unsigned threads = 1)
{
  const Plane<float> given(region.Padded(LocalContrast::Margin(ring)).Within(amplitude.rect));
  CopyPixels(amplitude, given, given.rect);
  LocalContrast contrast;
  contrast.Prepare({ring, 0, 15}, given, amplitude.rect, region, Threads(threads));
  Plane<float> result(region);
  contrast.Visit(Threads(threads), [&](const Rect& row, const float* values, const float* /*levels*/)
                 { std::copy_n(values, row.width, result.At(row.x, row.y)); });
  return result;
}

} // namespace

TEST(LocalContrast, IgnoresTargetsZerosAndLeftOutPixelsInTheRing)
{
  Plane<float> amplitude({0, 0, 150, 150});
  amplitude.Fill(10);
  ForEachPixel({40, 60, 9, 9}, [&](Index x, Index y) { *amplitude.At(x, y) = 1000; });
  ForEachPixel({90, 0, 25, 150}, [&](Index x, Index y) { *amplitude.At(x, y) = y % 2 == 0 ? 0 : std::nanf(""); });
  *amplitude.At(3, 3) = 3e38F;
  OnEveryTarget(
      [&]
      {
        const Plane<float> contrast = ContrastOf(amplitude, {61, 25}, amplitude.rect);
        ForEachPixel(amplitude.rect,
                     [&](Index x, Index y)
                     {
                       const float value = *amplitude.At(x, y);
                       const float expected =
                           value == 0 ? DecibelsOfZero : std::min(20 * std::log10(value), 500.0F) - 20;
                       ASSERT_TRUE(std::isnan(value) ? std::isnan(*contrast.At(x, y))
                                                     : std::abs(*contrast.At(x, y) - expected) < 0.05F)
                           << x << ", " << y << ": " << *contrast.At(x, y);
                     });
      });
}

TEST(LocalContrast, IsZeroOnTheBrightSideOfAnEdgeAtAnyAngle)
{
  for (int degrees = 0; degrees < 360; degrees += 25)
  {
    const Plane<float> amplitude({0, 0, 100, 100});
    const auto isBright = [&](Index x, Index y)
    {
      return static_cast<double>(x - 50) * std::cos(degrees * M_PI / 180) +
                 static_cast<double>(y - 50) * std::sin(degrees * M_PI / 180) >
             0.1;
    };
    ForEachPixel(amplitude.rect, [&](Index x, Index y) { *amplitude.At(x, y) = isBright(x, y) ? 10 : 1; });
    const Plane<float> contrast = ContrastOf(amplitude, {41, 17}, {30, 30, 40, 40});
    ForEachPixel(contrast.rect, [&](Index x, Index y)
                 { ASSERT_TRUE(isBright(x, y) ? *contrast.At(x, y) == 0 : *contrast.At(x, y) <= 0) << degrees; });
  }
}

TEST(LocalContrast, LargestRingDoesNotOverflow)
{
  Plane<float> amplitude({0, 0, 1101, 1101});
  amplitude.Fill(1e6F);
  EXPECT_EQ(*ContrastOf(amplitude, {Ring::MaximumWindow, 1}, {550, 550, 1, 1}).data, 0);
}

TEST(LocalContrast, DoesNotDependOnTheRegionOrTheThreads)
{
  const Plane<float> amplitude = Speckle({0, 0, 333, 290}, 1);
  std::mt19937 random(2);
  const auto below = [&](Index limit) { return std::uniform_int_distribution<Index>(0, limit - 1)(random); };
  for (int i = 0; i < 900; ++i)
  {
    amplitude.data[below(amplitude.rect.Area())] = std::array{0.0F, std::nanf(""), 30.0F}[i % 3];
  }
  OnEveryTarget(
      [&]
      {
        for (const Ring& ring : {Ring{3, 1}, Ring{21, 19}, Ring{}})
        {
          const Plane<float> whole = ContrastOf(amplitude, ring, amplitude.rect);
          for (unsigned threads = 1; threads <= 5; ++threads)
          {
            const Rect region = Rect{below(333), below(290), 1 + below(150), 1 + below(150)}.Within(amplitude.rect);
            const Plane<float> part = ContrastOf(amplitude, ring, region, threads);
            for (Index y = region.y; y < region.Bottom(); ++y)
            {
              ASSERT_EQ(std::memcmp(part.At(region.x, y), whole.At(region.x, y), region.width * sizeof(float)), 0);
            }
          }
        }
      });
}

} // namespace otb::sar
