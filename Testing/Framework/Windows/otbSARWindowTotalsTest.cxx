// SPDX-License-Identifier: Apache-2.0
#include "otbSARTestSupport.h"
#include "otbSARWindowTotals.h"

namespace otb::sar
{
namespace
{

constexpr Rect Image{0, 0, 61, 47};

/** The second channel counts the pixels. */
Summands<float> SummandsOf(const PlaneView<const float>& values)
{
  return {Image, 2,
          [values](const Rect& row, ChannelRows<float> samples)
          {
            std::copy_n(values.At(row.x, row.y), row.width, samples[0]);
            std::fill_n(samples[1], row.width, 1);
          }};
}

std::array<double, 2> PlainSums(const PlaneView<const float>& values, Index x, Index y, Index outer, Index inner)
{
  std::array<double, 2> sums{};
  ForEachPixel(Rect{x, y, 1, 1}.Padded(outer).Within(Image),
               [&](Index column, Index row)
               {
                 if (std::max(std::abs(column - x), std::abs(row - y)) > inner)
                 {
                   sums = {sums[0] + *values.At(column, row), sums[1] + 1};
                 }
               });
  return sums;
}

} // namespace

TEST(WindowTotals, EqualPlainSumsBesideAnExtremePixelAndDoNotDependOnTheRegion)
{
  const Plane<float> values = Speckle(Image, 1);
  *values.At(9, 11) = 1e30F;
  OnEveryTarget(
      [&]
      {
        for (const auto& [window, guard] : {std::pair{1, 0}, {3, 0}, {15, 0}, {3, 1}, {21, 7}, {75, 41}})
        {
          const Plane<float> whole(Image);
          const auto sum = [&, ring = Ring{window, guard}](const Rect& region, const auto& store)
          {
            ring.guard == 0 ? SumBoxes<float>(SummandsOf(values), ring.OuterRadius(), region, Threads(3), store)
                            : SumRings<float>(SummandsOf(values), ring, region, Threads(3), store);
          };
          sum(Image,
              [&, outer = window / 2, inner = guard > 0 ? guard / 2 : -1](const Rect& row, ChannelRows<float> totals)
              {
                for (Index i = 0; i < row.width; ++i)
                {
                  const auto [total, count] = PlainSums(values, row.x + i, row.y, outer, inner);
                  ASSERT_NEAR(totals[0][i], total, 2e-6 * total);
                  ASSERT_EQ(totals[1][i], count);
                  *whole.At(row.x + i, row.y) = totals[0][i];
                }
              });
          sum(Rect{17, 13, 30, 21}, [&](const Rect& row, ChannelRows<float> totals)
              { ASSERT_TRUE(std::equal(totals[0], totals[0] + row.width, whole.At(row.x, row.y))); });
        }
      });
}

TEST(WindowTotals, CountsGoOnAfterTheyHaveRested)
{
  constexpr Rect tall{0, 0, 40, 400};
  Plane<float> used(tall);
  used.Fill(1);
  // The gaps between these rows run from under one window to several, at every place in a group of rows.
  for (Index y = 0, gap = 8; y < tall.height; y += gap++)
  {
    *used.At(20, y) = 0;
  }
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    std::copy_n(used.At(row.x, row.y), row.width, samples[0]);
    std::copy_n(used.At(row.x, row.y), row.width, samples[1]);
  };
  for (const Ring& ring : {Ring{3, 1}, Ring{11, 3}, Ring{13, 9}})
  {
    SumRingParts<float>({tall, 2, load, /*startsWithCounts=*/true}, ring, {8, 0, 24, tall.height}, Threads(),
                        [&](const Rect& row, const RingParts<float>& parts)
                        {
                          for (const auto& part : parts)
                          {
                            ASSERT_TRUE(std::equal(part[0], part[0] + row.width, part[1])) << row.y;
                          }
                        });
  }
}

} // namespace otb::sar
