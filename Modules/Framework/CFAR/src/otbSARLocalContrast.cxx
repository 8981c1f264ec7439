// SPDX-License-Identifier: Apache-2.0
//
// The plan: Prepare converts the pixels to fixed-point decibels, sums them on cells, and runs a ring of cells over
// those sums for the coarse level. Visit runs the exact ring down blocks of columns, with the targets replaced by that
// level.
#include "otbSARLocalContrast.h"

#include "otbSARContrastKernels.h"
#include "otbSARQuadrantSums.h"

#include <cmath>
#include <numeric>
#include <vector>

namespace otb::sar
{
namespace
{

constexpr int CellSide = 8;

Ring CoarseRing(const Ring& ring)
{
  const int guard = (ring.GuardRadius() + CellSide / 2) / CellSide;
  const int outer = std::max(guard + 1, (ring.OuterRadius() + CellSide / 2) / CellSide);
  return {2 * outer + 1, 2 * guard + 1};
}

/** Narrow enough for the rolling table to stay in cache, wide enough for the ring's margin to be a small part. */
Index BlockWidth(const Ring& ring)
{
  return std::clamp<Index>(Index{8} * ring.window, 1024, 2048);
}

/** Runs a ring down `block`. `load` writes the samples of a piece of a row; only `available` has any. */
template <class TLoad, class TStore>
void SweepRing(const Ring& ring, const Rect& block, const Rect& available, const TLoad& load, const TStore& store)
{
  QuadrantSums table(ring, block.width);
  const Rect padded = block.Padded(ring.OuterRadius());
  const std::vector<std::int32_t> nothing(padded.width);
  std::vector<std::int32_t> sums(padded.width);
  std::vector<std::int32_t> counts(padded.width);
  std::vector<float> means(block.width);
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    const Rect row = Rect{padded.x, y, padded.width, 1}.Within(available);
    if (row.Area() > 0)
    {
      load(row, &sums[row.x - padded.x], &counts[row.x - padded.x]);
      table.PushRow(sums.data(), counts.data());
    }
    else
    {
      table.PushRow(nothing.data(), nothing.data());
    }
    if (const Index middle = y - ring.OuterRadius(); middle >= block.y)
    {
      table.GreatestQuadrantMean(means.data());
      store(Rect{block.x, middle, block.width, 1}, means.data());
    }
  }
}

} // namespace

Index LocalContrast::Margin(const Ring& ring)
{
  return ring.OuterRadius() + Index{CellSide} * (CoarseRing(ring).OuterRadius() + 1) - 1;
}

double LocalContrast::LevelVariance(const Ring& ring, double sampleVariance)
{
  // The greatest of four Gaussians has 0.49 of the variance of one.
  const double quadrant = std::pow(ring.OuterRadius() + 1, 2) - std::pow(ring.GuardRadius() + 1, 2);
  return 0.49 * sampleVariance / quadrant;
}

void LocalContrast::Prepare(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image,
                            const Rect& region, const Threads& threads)
{
  m_Settings = settings;
  m_Region = region;
  const Ring coarseRing = CoarseRing(settings.ring);
  m_CoarseLevels.Reset(region.Padded(settings.ring.OuterRadius()).Within(image).Cells(CellSide));
  const Rect cells = m_CoarseLevels.rect.Padded(coarseRing.OuterRadius()).Within(image.Cells(CellSide));
  m_CellSums.Reset(cells);
  m_CellCounts.Reset(cells);
  m_Decibels.Reset(cells.Pixels(CellSide).Within(image));

  threads.ForEach(cells.height, [&](Index row) { ConvertCellRow(amplitude, cells.y + row); });
  threads.ForEachColumnBlock(m_CoarseLevels.rect, BlockWidth(coarseRing),
                             [&](const Rect& block) { FindCoarseLevels(block); });
}

void LocalContrast::ConvertCellRow(const PlaneView<const float>& amplitude, Index cellRow)
{
  const Rect cells{m_CellSums.rect.x, cellRow, m_CellSums.rect.width, 1};
  const Rect pixels = cells.Pixels(CellSide).Within(m_Decibels.rect);
  std::vector<std::int32_t> sums(cells.width * CellSide);
  std::vector<std::int32_t> counts(sums.size());
  for (Index y = pixels.y; y < pixels.Bottom(); ++y)
  {
    ToFixedDecibels(amplitude.At(pixels.x, y), pixels.width, m_Settings.reference, m_Decibels.At(pixels.x, y));
    AddToColumns(m_Decibels.At(pixels.x, y), pixels.width, sums.data(), counts.data());
  }
  const auto total = [](const std::int32_t* columns) { return std::accumulate(columns, columns + CellSide, 0); };
  for (Index cell = 0; cell < cells.width; ++cell)
  {
    *m_CellSums.At(cells.x + cell, cellRow) = total(&sums[cell * CellSide]);
    *m_CellCounts.At(cells.x + cell, cellRow) = total(&counts[cell * CellSide]);
  }
}

void LocalContrast::FindCoarseLevels(const Rect& cells)
{
  const auto load = [&](const Rect& row, std::int32_t* sums, std::int32_t* counts)
  {
    std::copy_n(m_CellSums.At(row.x, row.y), row.width, sums);
    std::copy_n(m_CellCounts.At(row.x, row.y), row.width, counts);
  };
  const auto store = [&](const Rect& row, const float* means)
  {
    // Where the ring is empty, the scene's reference stands in.
    std::transform(means, means + row.width, m_CoarseLevels.At(row.x, row.y),
                   [](float mean) { return static_cast<FixedDecibel>(std::isnan(mean) ? 0 : mean); });
  };
  SweepRing(CoarseRing(m_Settings.ring), cells, m_CellSums.rect, load, store);
}

void LocalContrast::Visit(const Threads& threads, const RowVisitor& visitor) const
{
  threads.ForEachColumnBlock(m_Region, BlockWidth(m_Settings.ring),
                             [&](const Rect& block) { VisitBlock(block, visitor); });
}

void LocalContrast::VisitBlock(const Rect& block, const RowVisitor& visitor) const
{
  const auto targetHeight = static_cast<int>(m_Settings.targetHeight * StepsPerDecibel);
  std::vector<FixedDecibel> levels;
  const auto load = [&](const Rect& row, std::int32_t* sums, std::int32_t* counts)
  {
    if (levels.empty() || row.y % CellSide == 0)
    {
      const Rect cells = row.Cells(CellSide);
      levels.resize(cells.width * CellSide);
      for (Index cell = 0; cell < cells.width; ++cell)
      {
        std::fill_n(&levels[cell * CellSide], CellSide, *m_CoarseLevels.At(cells.x + cell, cells.y));
      }
    }
    m_Decibels.PrefetchBelow(row);
    CensorTargets(m_Decibels.At(row.x, row.y), &levels[row.x % CellSide], row.width, targetHeight, sums, counts);
  };
  const auto store = [&](const Rect& row, float* means)
  {
    LevelsToContrasts(m_Decibels.At(row.x, row.y), row.width, means);
    visitor(row, means);
  };
  SweepRing(m_Settings.ring, block, m_Decibels.rect, load, store);
}

} // namespace otb::sar
