// SPDX-License-Identifier: Apache-2.0
//
// The plan: reduce each cell to the maxima of its 2 x 2 blocks, and take the trimmed mean of their differences as its
// roughness. Then split the sorted cells by Otsu's rule, again and again, while both parts are large and distinct.
#include "otbSARTexture.h"

#include "otbSARDecibels.h"
#include "otbSARQuantile.h"

#include <array>
#include <cmath>
#include <limits>
#include <optional>

namespace otb::sar
{
namespace
{

constexpr Index BlocksAcross = TextureCellSide / 2;
// How many blocks apart the compared blocks lie: further than the correlation of speckle in oversampled products.
constexpr Index Lag = 4;
// A whole cell has 1568 pairs. With fewer than this, chance moves the roughness by more than LeastRoughnessRatio.
constexpr Index FewestPairs = 48;
// The largest quarter of the differences is dropped, since those across an edge or a target are among them.
constexpr double KeptShare = 0.75;
// Empirical: a block that stands this many times the roughness above the cell's median is taken for a target.
constexpr float BlockCeilingInRoughness = 5;

/** The greatest of each 2 x 2 pixels of a cell. The dark pixels of speckle would hide the texture. */
using Blocks = std::array<FixedDecibel, BlocksAcross * BlocksAcross>;

// A class needs pixels enough for its own tail fit, and must differ from its neighbour by more than chance.
constexpr double FewestClassPixels = 150000;
constexpr double LeastRoughnessRatio = 1.15;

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

Blocks BlocksOf(const PlaneView<const float>& amplitude, const Rect& cell)
{
  Blocks blocks;
  blocks.fill(FixedLeftOut);
  std::array<FixedDecibel, TextureCellSide> upper{};
  std::array<FixedDecibel, TextureCellSide> lower{};
  for (Index row = 0; row < cell.height / 2; ++row)
  {
    ToFixedDecibels(amplitude.At(cell.x, cell.y + 2 * row), cell.width, 0, upper.data());
    ToFixedDecibels(amplitude.At(cell.x, cell.y + 2 * row + 1), cell.width, 0, lower.data());
    for (Index x = 0; x < cell.width / 2; ++x)
    {
      blocks[row * BlocksAcross + x] =
          std::max(std::max(upper[2 * x], upper[2 * x + 1]), std::max(lower[2 * x], lower[2 * x + 1]));
    }
  }
  return blocks;
}

/** The trimmed mean difference of blocks along both diagonals, in fixed-point steps. Blocks above `ceiling` take no
 * part. */
float MeanDifference(const Blocks& blocks, int ceiling)
{
  constexpr int stepsPerBin = 4;
  constexpr int lastBin = 1023;
  std::array<int, lastBin + 1> counts{};
  Index pairs = 0;
  const auto add = [&](int a, int b)
  {
    if (std::min(a, b) > FixedZero && std::max(a, b) <= ceiling)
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
                             : static_cast<float>(TrimmedMean(counts, pairs) * stepsPerBin);
}

using CellIterator = std::vector<TextureClasses::Cell>::const_iterator;

/** Otsu's split of sorted cells on the logarithm of their roughness, if both parts would make a class. */
std::optional<CellIterator> FindSplit(CellIterator first, CellIterator last)
{
  double pixels = 0;
  double logSum = 0;
  for (auto cell = first; cell != last; ++cell)
  {
    pixels += static_cast<double>(cell->pixels);
    logSum += static_cast<double>(cell->pixels) * std::log(double{cell->roughness});
  }
  std::optional<CellIterator> best;
  double bestSeparation = 0;
  double bestGap = 0;
  double lowPixels = 0;
  double lowLogSum = 0;
  for (auto cell = first; cell != last; ++cell)
  {
    const double highPixels = pixels - lowPixels;
    if (std::min(lowPixels, highPixels) >= FewestClassPixels && cell->roughness > (cell - 1)->roughness)
    {
      const double gap = (logSum - lowLogSum) / highPixels - lowLogSum / lowPixels;
      if (const double separation = lowPixels * highPixels * gap * gap; separation > bestSeparation)
      {
        best = cell;
        bestSeparation = separation;
        bestGap = gap;
      }
    }
    lowPixels += static_cast<double>(cell->pixels);
    lowLogSum += static_cast<double>(cell->pixels) * std::log(double{cell->roughness});
  }
  return bestGap >= std::log(LeastRoughnessRatio) ? best : std::nullopt;
}

} // namespace

float Roughness(const PlaneView<const float>& amplitude, const Rect& image, Index cellX, Index cellY)
{
  // A cell that the border cuts moves inwards, to keep its size.
  const Rect cell =
      Rect{std::min(cellX * TextureCellSide, image.width - TextureCellSide),
           std::min(cellY * TextureCellSide, image.height - TextureCellSide), TextureCellSide, TextureCellSide}
          .Within(image);
  const Blocks blocks = BlocksOf(amplitude, cell);
  float roughness = MeanDifference(blocks, FixedLimit);

  // Once more without targets, or the cell of a large ship would pass for land. A few blocks give the level.
  std::vector<FixedDecibel> some;
  for (std::size_t index = 0; index < blocks.size(); index += 7)
  {
    if (blocks[index] > FixedZero)
    {
      some.push_back(blocks[index]);
    }
  }
  if (!std::isnan(roughness) && !some.empty())
  {
    const int ceiling = Quantile(some, 0.5) + static_cast<int>(BlockCeilingInRoughness * roughness);
    roughness = *std::max_element(blocks.begin(), blocks.end()) > ceiling ? MeanDifference(blocks, ceiling) : roughness;
  }
  return roughness / StepsPerDecibel;
}

Plane<float> Roughnesses(const PlaneView<const float>& amplitude, const Rect& image, const Rect& cells, bool widened,
                         const Threads& threads)
{
  const Index reach = widened ? 1 : 0;
  const Plane<float> own(cells.Padded(reach).Within(image.Cells(TextureCellSide)));
  threads.ForEach(own.rect.Area(), [&](Index index)
                  { own.data[index] = Roughness(amplitude, image, own.rect.Nth(index).x, own.rect.Nth(index).y); });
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

TextureClasses::TextureClasses(std::vector<Cell> sample)
{
  const auto unknown = [](const Cell& cell) { return std::isnan(cell.roughness); };
  sample.erase(std::remove_if(sample.begin(), sample.end(), unknown), sample.end());
  if (sample.empty())
  {
    return;
  }
  std::stable_sort(sample.begin(), sample.end(),
                   [](const Cell& a, const Cell& b) { return a.roughness < b.roughness; });
  m_MedianRoughness = sample[sample.size() / 2].roughness;

  std::vector<std::pair<CellIterator, CellIterator>> pending{{sample.begin(), sample.end()}};
  while (!pending.empty())
  {
    const auto [first, last] = pending.back();
    pending.pop_back();
    if (const auto split = FindSplit(first, last))
    {
      m_Bounds.push_back(((*split - 1)->roughness + (*split)->roughness) / 2);
      pending.emplace_back(first, *split);
      pending.emplace_back(*split, last);
    }
  }
  std::sort(m_Bounds.begin(), m_Bounds.end());
}

int TextureClasses::ClassOf(float roughness) const
{
  const float known = std::isnan(roughness) ? m_MedianRoughness : roughness;
  return static_cast<int>(std::upper_bound(m_Bounds.begin(), m_Bounds.end(), known) - m_Bounds.begin());
}

ClassMap::ClassMap(const TextureClasses& classes, const PlaneView<const float>& amplitude, const Rect& image,
                   const Rect& region, bool widened, const Threads& threads)
  : m_Classes(region.Cells(TextureCellSide))
{
  m_Classes.Fill(0);
  if (classes.Count() > 1)
  {
    const Plane<float> roughnesses = Roughnesses(amplitude, image, m_Classes.rect, widened, threads);
    std::transform(roughnesses.data, roughnesses.data + m_Classes.rect.Area(), m_Classes.data,
                   [&](float roughness) { return classes.ClassOf(roughness); });
  }
}

} // namespace otb::sar
