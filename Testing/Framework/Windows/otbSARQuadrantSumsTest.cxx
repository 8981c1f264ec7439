// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuadrantSums.h"
#include "otbSARTestSupport.h"

#include <cmath>

namespace otb::sar
{
namespace
{

float NaiveGreatestMean(const Plane<FixedDecibel>& samples, const Ring& ring, Index x, Index y)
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
          if (inside[quadrant] && std::max(std::abs(dx), std::abs(dy)) > ring.guard / 2 &&
              *samples.At(x + dx, y + dy) != FixedLeftOut)
          {
            sums[quadrant] += *samples.At(x + dx, y + dy);
            ++counts[quadrant];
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
  const Plane<FixedDecibel> samples(padded);
  std::mt19937 random(ring.window);
  ForEachPixel(padded,
               [&](Index x, Index y)
               {
                 // Complete rows lie among the others and below them, so that both paths run. Negative sums wrap.
                 const bool missing = y < 20 && y % 7 != 0 && std::bernoulli_distribution(missingShare)(random);
                 *samples.At(x, y) =
                     missing ? FixedLeftOut : std::uniform_int_distribution<FixedDecibel>(-7000, 5000)(random);
               });

  QuadrantSums table;
  table.Reset(ring, region.width);
  std::vector<float> means(region.width);
  std::vector<QuadrantSums::Span> spans;
  constexpr float height = 5900;
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    table.PushRow(samples.At(padded.x, y));
    if (const Index middle = y - ring.OuterRadius(); middle >= 0)
    {
      table.GreatestQuadrantMean({0, 3}, means.data());
      table.GreatestQuadrantMean({3, region.width}, means.data());
      table.FindHighValues(samples.At(0, middle), height, spans);
      for (Index x = 0; x < region.width; ++x)
      {
        const float expected = NaiveGreatestMean(samples, ring, x, middle);
        ASSERT_TRUE(means[x] == expected || (std::isnan(means[x]) && std::isnan(expected))) << x << ", " << middle;
        const FixedDecibel value = *samples.At(x, middle);
        const auto holds = [x](const auto& span) { return span.first <= x && x < span.last; };
        ASSERT_TRUE(value == FixedLeftOut || value - expected < height ||
                    std::any_of(spans.begin(), spans.end(), holds))
            << x << ", " << middle;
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
