// SPDX-License-Identifier: Apache-2.0
//
// The plan: reduce each cell to the maxima of its 2 x 2 blocks, and take the trimmed mean of their differences as its
// roughness.
#include "otbSARTexture.h"

#include <array>
#include <cmath>
#include <limits>

namespace otb::sar
{
namespace
{

constexpr Index BlocksAcross = TextureCellSide / 2;
// How many blocks apart the compared blocks lie: further than the correlation of speckle in oversampled products.
constexpr Index Lag = 4;
// A whole cell has 1568 pairs. With fewer than this, chance moves the roughness by more than classes differ.
constexpr Index FewestPairs = 48;
// The largest quarter of the differences is dropped, since those across an edge or a target are among them.
constexpr double KeptShare = 0.75;

/** The greatest of each 2 x 2 pixels of a cell. The dark pixels of speckle would hide the texture. */
using Blocks = std::array<FixedDecibel, BlocksAcross * BlocksAcross>;

/** The mean of the lowest KeptShare of a histogram's samples, in bins. */
template <class TCounts>
double TrimmedMean(const TCounts& counts, Index total)
{
  const double kept = KeptShare * static_cast<double>(total);
  double missing = kept;
  double sum = 0;
  for (std::size_t bin = 0; missing > 0; ++bin)
  {
    const double taken = std::min<double>(counts[bin], missing);
    sum += taken * (static_cast<double>(bin) + 0.5);
    missing -= taken;
  }
  return sum / kept;
}

/** A cell that the border cuts moves inwards, to keep its size. */
Rect PixelsOf(const Rect& cell, const Rect& image)
{
  return Rect{std::min(cell.x * TextureCellSide, image.width - TextureCellSide),
              std::min(cell.y * TextureCellSide, image.height - TextureCellSide), TextureCellSide, TextureCellSide}
      .Within(image);
}

using BlockRow = std::array<FixedDecibel, BlocksAcross>;

BlockRow MaximaOf(const FixedDecibel* upper, const FixedDecibel* lower, Index blocks)
{
  BlockRow maxima{};
  for (Index x = 0; x < blocks; ++x)
  {
    maxima[x] = std::max(std::max(upper[2 * x], upper[2 * x + 1]), std::max(lower[2 * x], lower[2 * x + 1]));
  }
  return maxima;
}

/** Leaves out the blocks with a pixel over `height` steps above its coarse level. Returns how many start with one. */
Index FindBlocks(const Texture& texture, const Rect& pixels, int height, Blocks& blocks)
{
  blocks.fill(FixedLeftOut);
  const PlaneView<const FixedDecibel> decibels = texture.coarse.Decibels();
  const Index across = pixels.width / 2;
  std::array<FixedDecibel, TextureCellSide> levels{};
  std::array<FixedDecibel, TextureCellSide> upper{};
  std::array<FixedDecibel, TextureCellSide> lower{};
  Index censored = 0;
  for (Index row = 0; row < pixels.height / 2; ++row)
  {
    const Index y = pixels.y + 2 * row;
    if (row == 0 || y % CoarseLevel::PatchSide < 2)
    {
      texture.coarse.Levels({pixels.x, y, pixels.width, 1}, levels.data());
    }
    const BlockRow tested = MaximaOf(decibels.At(pixels.x, y), decibels.At(pixels.x, y + 1), across);
    BlockRow measured = tested;
    if (texture.ownImage.data != nullptr)
    {
      ToFixedDecibels(texture.ownImage.At(pixels.x, y), pixels.width, 0, upper.data());
      ToFixedDecibels(texture.ownImage.At(pixels.x, y + 1), pixels.width, 0, lower.data());
      measured = MaximaOf(upper.data(), lower.data(), across);
    }
    for (Index x = 0; x < across; ++x)
    {
      blocks[row * BlocksAcross + x] = tested[x] > levels[2 * x] + height ? FixedLeftOut : measured[x];
      censored += *decibels.At(pixels.x + 2 * x, y) > levels[2 * x] + height ? 1 : 0;
    }
  }
  return censored;
}

/** The trimmed mean difference of blocks along both diagonals, in dB. */
float MeanDifference(const Blocks& blocks)
{
  constexpr int stepsPerBin = 4;
  constexpr int lastBin = 1023;
  std::array<int, lastBin + 1> counts{};
  Index pairs = 0;
  const auto add = [&](int a, int b)
  {
    if (std::min(a, b) > FixedZero)
    {
      ++counts[std::min(std::abs(a - b) / stepsPerBin, lastBin)];
      ++pairs;
    }
  };
  for (Index row = Lag; row < BlocksAcross; ++row)
  {
    const FixedDecibel* here = &blocks[row * BlocksAcross];
    const FixedDecibel* above = here - Lag * BlocksAcross;
    for (Index x = Lag; x < BlocksAcross; ++x)
    {
      add(here[x], above[x - Lag]);
      add(here[x - Lag], above[x]);
    }
  }
  return pairs < FewestPairs ? std::numeric_limits<float>::quiet_NaN()
                             : static_cast<float>(TrimmedMean(counts, pairs) * stepsPerBin / StepsPerDecibel);
}

float RoughnessOf(const Texture& texture, const Rect& cell)
{
  Blocks blocks;
  const Rect pixels = PixelsOf(cell, texture.image);
  // Higher than for the rings, or much of the texture itself would go; and that of land spans 8 dB however smooth the
  // sea.
  const int height = std::max(texture.coarse.TargetHeight() * 3 / 2, 8 * StepsPerDecibel);
  const Index censored = FindBlocks(texture, pixels, height, blocks);
  const float roughness = MeanDifference(blocks);
  if (std::isnan(roughness) && censored > 0)
  {
    FindBlocks(texture, pixels, 2 * FixedLimit, blocks);
    const Index usable = std::count_if(blocks.begin(), blocks.end(), [](int block) { return block > FixedZero; });
    return 2 * censored > usable ? 0 : MeanDifference(blocks);
  }
  return roughness;
}

} // namespace

Rect Texture::AreaOf(const Rect& region, const Rect& image, bool hasOwnImage)
{
  const Rect cells = region.Cells(TextureCellSide).Padded(hasOwnImage ? 1 : 0).Within(image.Cells(TextureCellSide));
  return PixelsOf(cells.Nth(0), image).Joined(PixelsOf(cells.Nth(cells.Area() - 1), image));
}

Plane<float> Texture::Roughnesses(const Rect& cells, const Threads& threads) const
{
  const Index reach = ownImage.data != nullptr ? 1 : 0;
  const Plane<float> own(cells.Padded(reach).Within(image.Cells(TextureCellSide)));
  threads.ForEach(own.rect.Area(), [&](Index index) { own.data[index] = RoughnessOf(*this, own.rect.Nth(index)); });
  Plane<float> greatest(cells);
  greatest.Fill(std::numeric_limits<float>::quiet_NaN());
  for (Index index = 0; index < cells.Area(); ++index)
  {
    const Rect near = cells.Nth(index).Padded(reach).Within(own.rect);
    for (Index other = 0; other < near.Area(); ++other)
    {
      greatest.data[index] = std::fmax(greatest.data[index], *own.At(near.Nth(other).x, near.Nth(other).y));
    }
  }
  return greatest;
}

} // namespace otb::sar
