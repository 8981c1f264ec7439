// SPDX-License-Identifier: Apache-2.0
#include "otbSARLogRatio.h"

#include "otbSARDecibels.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr std::array<float, 7> FineTaps{1 / 64.0F, 6 / 64.0F, 15 / 64.0F, 20 / 64.0F, 15 / 64.0F, 6 / 64.0F, 1 / 64.0F};

float OrZero(float value)
{
  return std::isnan(value) ? 0 : value;
}

} // namespace

void LogRatio::OfRow(const Passes& passes, const Rect& row, float* decibels) const
{
  const float* reference = passes.reference.At(row.x, row.y);
  std::transform(reference, reference + row.width, passes.test.At(row.x, row.y), decibels,
                 [weight = weight, floor = floor](float before, float after)
                 { return std::clamp((after + floor) / (before * weight + floor), 1e-10F, 1e10F); });
  ToDecibels(decibels, row.width, decibels);
}

void LogRatio::Fine(const Passes& passes, const Rect& image, const Rect& rect, const PlaneView<float>& fine) const
{
  const Rect area = rect.Padded(FineMargin).Within(image);
  const Plane<float> values(area);
  const Plane<float> known(area);
  for (Index y = area.y; y < area.Bottom(); ++y)
  {
    OfRow(passes, {area.x, y, area.width, 1}, values.At(area.x, y));
  }
  float* end = values.data + area.Area();
  std::transform(values.data, end, known.data, [](float value) { return std::isnan(value) ? 0.0F : 1.0F; });
  std::transform(values.data, end, values.data, OrZero);
  // The weights add up to exactly 1, so dividing by them would change nothing.
  const bool isWhole = std::count(known.data, known.data + area.Area(), 1.0F) == rect.Padded(FineMargin).Area();
  std::vector<float> weights(rect.width);
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    const Rect row{rect.x, y, rect.width, 1};
    float* means = fine.At(rect.x, y);
    FilterRow(values, FineTaps, row, means);
    if (!isWhole)
    {
      FilterRow(known, FineTaps, row, weights.data());
      for (Index x = 0; x < rect.width; ++x)
      {
        means[x] = *known.At(rect.x + x, y) > 0 ? means[x] / weights[x] : LeftOut;
      }
    }
  }
}

void CoarseRatio::Compute(const LogRatio& ratio, const Passes& passes, const Rect& image, const Rect& region,
                          const Threads& threads, const RowVisitor& visitor)
{
  const Rect area = region.Cells(BlockSide).Padded(1).Pixels(BlockSide).Within(image);
  m_Cells.Reset(area.Cells(CellSide));
  m_Map.Reset(m_Cells.rect);
  m_Blocks.Reset(area.Cells(BlockSide));
  const auto reduce = [&](const Rect& blocks)
  {
    const Rect rows = blocks.Pixels(BlockSide).Within(area);
    std::vector<float> decibels(CellSide * m_Cells.rect.width);
    for (Index y = rows.y; y < rows.Bottom(); ++y)
    {
      const Rect row{rows.x, y, rows.width, 1};
      ratio.OfRow(passes, row, decibels.data());
      if (visitor)
      {
        visitor(row, decibels.data());
      }
      float* cells = m_Cells.At(m_Cells.rect.x, y / CellSide);
      if (y % CellSide == 0)
      {
        std::fill_n(cells, m_Cells.rect.width, 0);
      }
      for (Index x = 0; x < m_Cells.rect.width; ++x)
      {
        cells[x] += (OrZero(decibels[2 * x]) + OrZero(decibels[2 * x + 1])) / (CellSide * CellSide);
      }
    }
    SumBlocks(blocks);
  };
  threads.ForEachRow(m_Blocks.rect, reduce);
  threads.ForEachRow(m_Map.rect, [&](const Rect& row) { FilterRow(m_Cells, Taps, row, m_Map.At(row.x, row.y)); });
}

void CoarseRatio::SumBlocks(const Rect& blocks)
{
  constexpr Index side = BlockSide / CellSide;
  const Rect cells = blocks.Pixels(side).Within(m_Cells.rect);
  std::vector<float> sums(blocks.width * side);
  std::vector<float> counts(sums.size());
  std::vector<float> totals(sums.size());
  std::copy_n(m_Cells.At(cells.x, cells.y), cells.width, totals.begin());
  for (Index y = cells.y + 1; y < cells.Bottom(); ++y)
  {
    const float* upper = m_Cells.At(cells.x, y - 1);
    const float* lower = m_Cells.At(cells.x, y);
    for (Index x = 0; x < cells.width; ++x)
    {
      // A cell is exactly 0 where it is left out, or black in both passes.
      const float counted = upper[x] * lower[x] != 0 ? 1 : 0;
      sums[x] += counted * std::abs(upper[x] - lower[x]);
      counts[x] += counted;
      totals[x] += lower[x];
    }
  }
  for (Index block = 0; block < blocks.width; ++block)
  {
    const auto totalOf = [&](const std::vector<float>& columns)
    { return std::accumulate(&columns[block * side], &columns[block * side] + side, 0.0F); };
    *m_Blocks.At(blocks.x + block, blocks.y) = {totalOf(sums), totalOf(counts), totalOf(totals)};
  }
}

float CoarseRatio::RoughnessOf(const Rect& block) const
{
  constexpr float fewestSteps = 100;
  const auto meanOf = [&](const Rect& blocks)
  {
    const Rect known = blocks.Within(m_Blocks.rect);
    float sum = 0;
    float count = 0;
    for (Index y = known.y; y < known.Bottom(); ++y)
    {
      for (const BlockSums* sums = m_Blocks.At(known.x, y); sums != m_Blocks.At(known.Right(), y); ++sums)
      {
        sum += sums->steps;
        count += sums->count;
      }
    }
    return count >= fewestSteps ? sum / count : LeftOut;
  };
  const float mean = meanOf(block.Padded(1));
  // Beside a jump, one quadrant lies wholly on the rough side.
  float roughest = mean;
  for (Index quadrant = 0; quadrant < 4; ++quadrant)
  {
    roughest = std::max(roughest, meanOf({block.x - quadrant % 2, block.y - quadrant / 2, 2, 2}));
  }
  return roughest > 1.17F * mean ? roughest : mean;
}

Plane<float> CoarseRatio::HeightsIn(const Rect& cells, int side) const
{
  constexpr Index radius = 2;
  Plane<float> heights(cells);
  std::vector<float> columns(cells.width + 2 * radius);
  for (Index y = cells.y; y < cells.Bottom(); ++y)
  {
    const Rect window = Rect{cells.x, y, cells.width, 1}.Padded(radius).Within(m_Map.rect);
    std::fill(columns.begin(), columns.end(), 0);
    float* known = &columns[window.x - cells.x + radius];
    for (Index row = window.y; row < window.Bottom(); ++row)
    {
      std::transform(known, known + window.width, m_Map.At(window.x, row), known,
                     [sign = side == 0 ? 1.0F : -1.0F](float height, float value)
                     { return std::max(height, sign * value); });
    }
    for (Index x = 0; x < cells.width; ++x)
    {
      *heights.At(cells.x + x, y) = std::max(
          std::max(std::max(columns[x], columns[x + 1]), std::max(columns[x + 2], columns[x + 3])), columns[x + 4]);
    }
  }
  return heights;
}

} // namespace otb::sar
