// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuadrantSums.h"
#include "otbSARTestSupport.h"

#include <cmath>

namespace otb::sar
{
namespace
{

struct Samples
{
  Plane<std::int32_t> sums;
  Plane<std::int32_t> counts;
};

float NaiveGreatestMean(const Samples& samples, const Ring& ring, Index x, Index y)
{
  std::array<Index, 4> sums{};
  std::array<Index, 4> counts{};
  ForEachPixel(
      Rect{0, 0, 1, 1}.Padded(ring.window / 2),
      [&](Index dx, Index dy)
      {
        const std::array inside{dx >= 0 && dy >= 0, dx >= 0 && dy <= 0, dx <= 0 && dy >= 0, dx <= 0 && dy <= 0};
        for (int quadrant = 0; quadrant < 4; ++quadrant)
        {
          if (inside[quadrant] && std::max(std::abs(dx), std::abs(dy)) > ring.guard / 2)
          {
            sums[quadrant] += *samples.sums.At(x + dx, y + dy);
            counts[quadrant] += *samples.counts.At(x + dx, y + dy);
          }
        }
      });
  const Index fullest = *std::max_element(counts.begin(), counts.end());
  float greatest = std::nanf("");
  for (int quadrant = 0; quadrant < 4; ++quadrant)
  {
    if (counts[quadrant] > 0 && (counts[quadrant] >= 16 || 2 * counts[quadrant] >= fullest))
    {
      greatest = std::fmax(greatest, static_cast<float>(sums[quadrant]) / static_cast<float>(counts[quadrant]));
    }
  }
  return greatest;
}

void ExpectNaiveResult(const Ring& ring, double missingShare)
{
  const Rect region{0, 0, 37, 70};
  const Rect padded = region.Padded(ring.OuterRadius());
  const Samples samples{Plane<std::int32_t>(padded), Plane<std::int32_t>(padded)};
  std::mt19937 random(ring.window);
  ForEachPixel(padded,
               [&](Index x, Index y)
               {
                 // The lower rows are complete, so that both paths run. The values make the table wrap.
                 const bool missing = y < 20 && std::bernoulli_distribution(missingShare)(random);
                 *samples.counts.At(x, y) = missing ? 0 : 1;
                 *samples.sums.At(x, y) = missing ? 0 : std::uniform_int_distribution(-1000000, 7000000)(random);
               });

  QuadrantSums table(ring, region.width);
  std::vector<float> means(region.width);
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    table.PushRow(samples.sums.At(padded.x, y), samples.counts.At(padded.x, y));
    if (const Index middle = y - ring.OuterRadius(); middle >= 0)
    {
      table.GreatestQuadrantMean(means.data());
      for (Index x = 0; x < region.width; ++x)
      {
        const float expected = NaiveGreatestMean(samples, ring, x, middle);
        ASSERT_TRUE(means[x] == expected || (std::isnan(means[x]) && std::isnan(expected))) << x << ", " << middle;
      }
    }
  }
}

} // namespace

TEST(QuadrantSums, EqualNaiveSumsToTheBit)
{
  OnEveryTarget(
      []
      {
        for (const Ring& ring : {Ring{3, 1}, Ring{11, 9}, Ring{31, 7}})
        {
          for (const double missingShare : {0.1, 0.93, 1.0})
          {
            ExpectNaiveResult(ring, missingShare);
          }
        }
      });
}

TEST(Ring, DefaultGuardIsValidForEveryWindow)
{
  EXPECT_EQ(Ring::ForWindow(Ring().window).guard, Ring().guard);
  for (int window = 3; window <= Ring::MaximumWindow; window += 2)
  {
    EXPECT_NO_THROW(Ring::ForWindow(window).Check()) << window;
  }
}

} // namespace otb::sar
