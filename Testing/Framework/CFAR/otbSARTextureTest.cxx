// SPDX-License-Identifier: Apache-2.0
#include "otbSARTestSupport.h"
#include "otbSARTexture.h"

#include <numeric>

namespace otb::sar
{
namespace
{

/** That of the middle cell of three by three. */
float RoughnessOf(const Plane<float>& amplitude)
{
  CoarseLevel coarse;
  coarse.Compute({Ring(), 0, 12}, amplitude, amplitude.rect, amplitude.rect, Threads());
  return *Texture{coarse, amplitude.rect}.Roughnesses({1, 1, 1, 1}, Threads()).data;
}

} // namespace

TEST(Texture, RoughnessIsThatOfSpeckleAtAnyLevelAndDespiteTargets)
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
  const Plane<float> amplitude = Speckle({0, 0, 192, 192}, 3);
  EXPECT_NEAR(RoughnessOf(amplitude), expected, 4 * 0.033 * expected);
  ForEachPixel(amplitude.rect, [&](Index x, Index y) { *amplitude.At(x, y) *= 1e4F; });
  ForEachPixel({88, 64, 12, 50}, [&](Index x, Index y) { *amplitude.At(x, y) = 3e5F; });
  EXPECT_NEAR(RoughnessOf(amplitude), expected, 4 * 0.033 * expected);

  // Points on a tenth of the pixels leave 0.9^8 of the pairs, so the deviation grows by half.
  ForEachPixel(amplitude.rect, [&](Index x, Index y) { *amplitude.At(x, y) += random() % 10 == 0 ? 3e5F : 0; });
  EXPECT_NEAR(RoughnessOf(amplitude), expected, 4 * 0.05 * expected);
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
