// SPDX-License-Identifier: Apache-2.0
#include "otbSARSampleGrid.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

/** Steps of this length, modulo `count`, reach every position once and leave even gaps on the way. */
Index GoldenStride(Index count)
{
  auto stride = std::max<Index>(std::llround(0.381966 * static_cast<double>(count)), 1);
  while (std::gcd(stride, count) != 1)
  {
    ++stride;
  }
  return stride;
}

} // namespace

void SampleBlocks(const Rect& image, Index side, Index wantedPixels, const std::function<Index(const Rect&)>& visit)
{
  constexpr Index blocksPerVisit = 4;
  const Rect grid = image.Cells(side);
  const Index rowStride = GoldenStride(grid.height);
  const Index columnStride = GoldenStride(grid.width);
  Index pixels = 0;
  for (Index seenInRow = 0; seenInRow < grid.width; seenInRow += blocksPerVisit)
  {
    for (Index step = 0; step < grid.height; ++step)
    {
      const Index row = (grid.height / 2 + step * rowStride) % grid.height;
      for (Index block = seenInRow; block < std::min(seenInRow + blocksPerVisit, grid.width); ++block)
      {
        const Index column = (step * blocksPerVisit + block) * columnStride % grid.width;
        pixels += visit(Rect{column, row, 1, 1}.Pixels(side).Within(image));
        if (pixels >= wantedPixels)
        {
          return;
        }
      }
    }
  }
}

} // namespace otb::sar
