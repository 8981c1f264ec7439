// SPDX-License-Identifier: Apache-2.0
#include "otbSAROverview.h"

#include <cmath>
#include <vector>

namespace otb::sar
{
namespace
{

Index StepFor(const Rect& image)
{
  constexpr Index mostCells = 8 << 20;
  Index step = Overview::PatchSide;
  while (image.Cells(step).Area() > mostCells)
  {
    step += Overview::PatchSide;
  }
  return step;
}

Index CountAbove(float level, const PlaneView<const float>& pixels, const Rect& area)
{
  Index count = 0;
  for (Index y = area.y; y < area.Bottom(); ++y)
  {
    count +=
        std::count_if(pixels.At(area.x, y), pixels.At(area.Right(), y), [level](float value) { return value > level; });
  }
  return count;
}

/** Fills one row of cells. */
void ReduceRow(const PlaneView<const float>& pixels, const Rect& cells, Overview& overview)
{
  constexpr Index side = Overview::PatchSide;
  const Index across = overview.step / side;
  const Rect area = cells.Pixels(overview.step).Within(overview.image);
  std::vector<float> columns(area.width);
  std::vector<float> sums(cells.width);
  std::vector<int> counts(cells.width);
  float* peaks = overview.peaks.At(cells.x, cells.y);
  float* firsts = overview.firsts.At(cells.x, cells.y);
  std::uint16_t* peakPatches = overview.peakPatches.At(cells.x, cells.y);
  for (Index y = area.y; y + side <= area.Bottom(); y += side)
  {
    const std::array rows{pixels.At(area.x, y), pixels.At(area.x, y + 1), pixels.At(area.x, y + 2),
                          pixels.At(area.x, y + 3)};
    for (Index x = 0; x < area.width; ++x)
    {
      columns[x] = (rows[0][x] + rows[1][x]) + (rows[2][x] + rows[3][x]);
    }
    for (Index cell = 0, x = 0; cell < cells.width; ++cell)
    {
      for (Index patch = 0; patch < across && x + side <= area.width; ++patch, x += side)
      {
        const float mean = ((columns[x] + columns[x + 1]) + (columns[x + 2] + columns[x + 3])) / (side * side);
        if (std::isnan(mean))
        {
          continue;
        }
        firsts[cell] = counts[cell]++ == 0 ? mean : firsts[cell];
        sums[cell] += mean;
        if (!(mean <= peaks[cell]))
        {
          peaks[cell] = mean;
          peakPatches[cell] = static_cast<std::uint16_t>((y - area.y) / side * across + patch);
        }
      }
    }
  }
  std::transform(sums.begin(), sums.end(), counts.begin(), overview.means.At(cells.x, cells.y),
                 [](float sum, int count) { return count > 0 ? sum / static_cast<float>(count) : LeftOut; });
}

} // namespace

Overview::Overview(const Scene& scene, std::optional<float> highest)
  : image(scene.image),
    step(StepFor(image)),
    means(image.Cells(step)),
    peaks(means.rect),
    firsts(means.rect),
    peakPatches(means.rect)
{
  peaks.Fill(LeftOut);
  firsts.Fill(LeftOut);
  const Rect& cells = means.rect;
  const Index tileCells = std::max<Index>((4 << 20) / (step * step), 1);
  const Index width = std::min(cells.width, tileCells);
  const Index height = tileCells / width;
  Index white = 0;
  Index nearlyWhite = 0;
  for (Index y = 0; y < cells.height; y += height)
  {
    for (Index x = 0; x < cells.width; x += width)
    {
      const Rect tile = Rect{x, y, width, height}.Within(cells);
      const PlaneView<const float> pixels = scene.read(tile.Pixels(step).Within(image));
      scene.threads.ForEachRow(tile, [&](const Rect& row) { ReduceRow(pixels, row, *this); });
      if (highest)
      {
        // JPEG leaves clipped pixels a little short of the top.
        white += CountAbove(0.93F * *highest, pixels, tile.Pixels(step).Within(image));
        nearlyWhite += CountAbove(0.8F * *highest, pixels, tile.Pixels(step).Within(image));
      }
    }
    scene.progress(static_cast<double>(std::min(y + height, cells.height)) / static_cast<double>(cells.height));
  }
  // Clipping piles pixels up at the top. A stretch to the brightest pixel does not.
  if (highest && white >= 6 && 3 * white >= nearlyWhite)
  {
    ceiling = highest;
  }
}

Rect Overview::PeakPixel(const Rect& cell) const
{
  const Rect patch = Rect{0, 0, step / PatchSide, step / PatchSide}.Nth(*peakPatches.At(cell.x, cell.y));
  return {cell.x * step + patch.x * PatchSide + PatchSide / 2, cell.y * step + patch.y * PatchSide + PatchSide / 2, 1,
          1};
}

} // namespace otb::sar
