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

} // namespace otb::sar
