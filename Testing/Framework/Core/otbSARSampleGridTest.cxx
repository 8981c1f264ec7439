// SPDX-License-Identifier: Apache-2.0
#include "otbSARSampleGrid.h"
#include "otbSARTestSupport.h"

#include <set>

namespace otb::sar
{

TEST(SampleGrid, SeesEveryPixelOnceIfNeedBe)
{
  for (const Rect& image : {Rect{0, 0, 1, 1}, Rect{0, 0, 95, 7}, Rect{0, 0, 7, 120}, Rect{0, 0, 123, 60}})
  {
    Plane<int> visits(image);
    visits.Fill(0);
    SampleBlocks(image, 10, 1,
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
    SampleBlocks(image, 512, 32,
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

} // namespace otb::sar
