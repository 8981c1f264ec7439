// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoarseLevel.h"
#include "otbSARTestSupport.h"

namespace otb::sar
{
namespace
{

/** In dB, along the middle row. */
std::vector<double> LevelsOf(const Plane<float>& amplitude, const Ring& ring)
{
  CoarseLevel coarse;
  const Rect row{0, amplitude.rect.height / 2, amplitude.rect.width, 1};
  coarse.Compute({ring, 0, 10}, amplitude, amplitude.rect, row, Threads());
  std::vector<FixedDecibel> fixed(row.width);
  coarse.Levels(row, fixed.data());
  std::vector<double> levels(row.width);
  std::transform(fixed.begin(), fixed.end(), levels.begin(), [](double level) { return level / StepsPerDecibel; });
  return levels;
}

} // namespace

TEST(CoarseLevel, IsNotRaisedByTargetsOnAFifthOfThePixels)
{
  for (const Index side : {1, 4, 12})
  {
    const Plane<float> amplitude = Speckle({0, 0, 400, 400}, 5);
    const std::vector<double> clean = LevelsOf(amplitude, Ring());
    ForEachPixel(amplitude.rect,
                 [&](Index x, Index y) { *amplitude.At(x, y) += (x / side + 2 * (y / side)) % 5 == 0 ? 100.0F : 0; });
    OnEveryTarget(
        [&]
        {
          // A mean would rise by 8 dB. The own level of a patch varies by 0.7 dB.
          const std::vector<double> crowded = LevelsOf(amplitude, Ring());
          for (std::size_t x = 0; x < clean.size(); ++x)
          {
            ASSERT_NEAR(crowded[x], clean[x], 0.7) << side << " at " << x;
          }
        });
  }
}

TEST(CoarseLevel, FollowsTheBrightSideOfAnEdgeWithAnyRing)
{
  const Plane<float> amplitude({0, 0, 700, 700});
  ForEachPixel(amplitude.rect, [&](Index x, Index y) { *amplitude.At(x, y) = x < 352 ? 1 : 10; });
  for (const Ring& ring : {Ring{5, 1}, Ring{}, Ring{601, 599}})
  {
    const std::vector<double> levels = LevelsOf(amplitude, ring);
    EXPECT_EQ(levels[0], 0);
    EXPECT_TRUE(std::all_of(levels.begin() + 352, levels.begin() + 500, [](double level) { return level == 20; }));
  }
}

} // namespace otb::sar
