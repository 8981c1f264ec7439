// SPDX-License-Identifier: Apache-2.0
#include "otbSARSampleGrid.h"
#include "otbSARTestSupport.h"
#include "otbSARTexture.h"

#include <numeric>
#include <set>

namespace otb::sar
{

TEST(SampleGrid, SeesEveryPixelOnceIfNeedBe)
{
  for (const Rect& image : {Rect{0, 0, 1, 1}, Rect{0, 0, 95, 7}, Rect{0, 0, 7, 120}, Rect{0, 0, 123, 60}})
  {
    Plane<int> visits(image);
    visits.Fill(0);
    SurveyBlocks(image, 10, 1,
                 [&](const Rect& block)
                 {
                   ForEachPixel(block, [&](Index x, Index y) { ++*visits.At(x, y); });
                   return 0;
                 });
    EXPECT_EQ(std::count(visits.data, visits.data + image.Area(), 1), image.Area());
  }
}

TEST(SampleGrid, SpreadsASmallSampleOverTheImage)
{
  for (const Rect& image : {Rect{0, 0, 25000, 16000}, Rect{0, 0, 8192, 8192}, Rect{0, 0, 6000, 30000}})
  {
    std::set<Index> ninths;
    int blocks = 0;
    SurveyBlocks(image, 512, 32,
                 [&](const Rect& block)
                 {
                   ninths.insert(3 * (3 * (block.y + block.height / 2) / image.height) +
                                 3 * (block.x + block.width / 2) / image.width);
                   ++blocks;
                   return 1;
                 });
    EXPECT_EQ(blocks, 32);
    EXPECT_EQ(ninths.size(), 9U);
  }
}

TEST(Texture, RoughnessIsThatOfSpeckleAtAnyLevelAndDespiteALargeTarget)
{
  std::mt19937 random(3);
  const auto blockDecibels = [&]
  {
    return 20 * std::log10(std::max({RayleighAmplitude(random), RayleighAmplitude(random), RayleighAmplitude(random),
                                     RayleighAmplitude(random)}));
  };
  std::vector<double> differences(40000);
  std::generate(differences.begin(), differences.end(), [&] { return std::abs(blockDecibels() - blockDecibels()); });
  std::sort(differences.begin(), differences.end());
  const double expected = std::accumulate(differences.begin(), differences.begin() + 30000, 0.0) / 30000;

  // From cell to cell it varies by 3.3 %.
  const Plane<float> amplitude = Speckle({0, 0, 64, 64}, 3);
  EXPECT_NEAR(Roughness(amplitude, amplitude.rect, 0, 0), expected, 4 * 0.033 * expected);
  ForEachPixel(amplitude.rect, [&](Index x, Index y) { *amplitude.At(x, y) *= x / 12 == 2 && y < 50 ? 3e5F : 1e4F; });
  EXPECT_NEAR(Roughness(amplitude, amplitude.rect, 0, 0), expected, 4 * 0.033 * expected);
}

TEST(Texture, ClassesFollowTheKindsOfClutterThatAreLargeEnough)
{
  std::mt19937 random(4);
  std::vector<TextureClasses::Cell> cells;
  const auto add = [&](int count, float roughness)
  {
    std::normal_distribution<float> spread(roughness, 0.05F * roughness);
    std::generate_n(std::back_inserter(cells), count, [&] { return TextureClasses::Cell{spread(random), 4096}; });
  };
  add(1500, 1.7F);
  EXPECT_EQ(TextureClasses(cells).Count(), 1);
  add(100, 3);
  add(400, 5);
  const TextureClasses classes(cells);
  ASSERT_EQ(classes.Count(), 3);
  EXPECT_EQ(classes.ClassOf(1.8F), 0);
  EXPECT_EQ(classes.ClassOf(3.1F), 1);
  EXPECT_EQ(classes.ClassOf(50), 2);
  EXPECT_EQ(classes.ClassOf(std::nanf("")), 0);
}

} // namespace otb::sar
