// SPDX-License-Identifier: Apache-2.0
#include "otbSARSteadyScatterers.h"

#include "otbSARDecibels.h"
#include "otbSARQuantile.h"
#include "otbSARVectorised.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

/** The geometric mean of the darker pass, on four rows of a cell. It is 0 if no pixel has an echo in both. */
void LevelsOfRow(const Passes& passes, float weight, const Rect& image, const Rect& cells, float* levels)
{
  constexpr Index side = SteadyScatterers::CellSide;
  const Rect area = cells.Pixels(side).Within(image);
  std::vector<float> darker(area.width);
  std::vector<FixedDecibel> decibels(area.width);
  std::vector<std::int32_t> sums(cells.width * side);
  std::vector<std::int32_t> counts(sums.size());
  // A flip keeps these rows.
  for (const Index row : {1, 6, 9, 14})
  {
    const Index y = std::min(area.y + row, area.Bottom() - 1);
    ForEachLane(area.width,
                [before = passes.reference.At(area.x, y), after = passes.test.At(area.x, y), weight,
                 least = darker.data()](Index i)
                {
                  const float own = after[i];
                  const float lesser = std::min(before[i] * weight, own);
                  least[i] = std::isnan(own) ? own : lesser;
                });
    ToFixedDecibels(darker.data(), area.width, 0, decibels.data());
    ForEachLane(area.width,
                [values = decibels.data(), sum = sums.data(), count = counts.data()](Index x)
                {
                  sum[x] += values[x] > FixedZero ? values[x] : 0;
                  count[x] += values[x] > FixedZero ? 1 : 0;
                });
  }
  for (Index cell = 0; cell < cells.width; ++cell)
  {
    const auto totalOf = [&](const std::vector<std::int32_t>& columns)
    { return static_cast<float>(std::accumulate(&columns[cell * side], &columns[cell * side] + side, 0)); };
    const float count = totalOf(counts);
    levels[cell] = count > 0 ? std::exp2(totalOf(sums) / count / (6.0206F * StepsPerDecibel)) : 0;
  }
}

using Powers = std::array<std::array<double, 2 * SteadyScatterers::Reach + 1>, 2 * SteadyScatterers::Reach + 1>;

/** Of the brightest scatterer. Resampling may have shared it among four pixels, whose clutter must not count. The other
 * pass then has a sixth of it in those pixels too, which tells it from the edge of a target that has moved. */
double PeakOf(const Powers& powers, const Powers& other, double ceiling)
{
  double peak = 0;
  for (std::size_t y = 1; y < powers.size(); ++y)
  {
    for (std::size_t x = 1; x < powers.size(); ++x)
    {
      double sum = -2 * ceiling;
      double common = 0;
      for (std::size_t corner = 0; corner < 4; ++corner)
      {
        const double power = powers[y - corner / 2][x - corner % 2];
        peak = std::max(peak, power);
        sum += power;
        common += std::min(power, other[y - corner / 2][x - corner % 2]);
      }
      peak = std::max(peak, std::min(sum, 6 * common));
    }
  }
  return peak;
}

} // namespace

SteadyScatterers::SteadyScatterers(const PassSample& sample, double gain)
  : m_Weight(static_cast<float>(std::sqrt(gain)))
{
  const Index pixels =
      std::accumulate(sample.patches.begin(), sample.patches.end(), Index{0},
                      [](Index sum, const PassSample::Patch& patch) { return sum + patch.test.rect.Area(); });
  const Index stride = pixels > 200000 ? 7 : 1;
  std::vector<float> heights;
  for (const PassSample::Patch& patch : sample.patches)
  {
    const Rect& rect = patch.test.rect;
    Prepare(patch.View(), rect, rect, Threads());
    for (Index index = 0; index < rect.Area(); index += stride)
    {
      const Rect cell = rect.Nth(index).Cells(CellSide);
      if (const float before = patch.reference.data[index], after = patch.test.data[index]; before > 0 && after > 0)
      {
        heights.push_back(std::min(before * m_Weight, after) / *m_Ceilings.At(cell.x, cell.y));
      }
    }
  }
  // From the body, which the scatterers hardly move. About one pixel of clutter in 10,000 lies so far above it.
  constexpr float deciles = 2.3F;
  const float median = heights.empty() ? 0 : Quantile(heights, 0.5);
  m_Height =
      median > 0 ? median * std::pow(Quantile(heights, 0.9) / median, deciles) : std::numeric_limits<float>::infinity();
}

void SteadyScatterers::Prepare(const Passes& passes, const Rect& image, const Rect& region, const Threads& threads)
{
  m_Image = image;
  m_Ceilings.Reset(region.Cells(CellSide));
  m_Levels.Reset(m_Ceilings.rect.Padded(1).Within(image.Cells(CellSide)));
  threads.ForEachRow(m_Levels.rect, [&](const Rect& cells)
                     { LevelsOfRow(passes, m_Weight, image, cells, m_Levels.At(cells.x, cells.y)); });
  // The greatest level around, so that land beside water is not steady.
  const auto findCeilings = [&](const Rect& cells)
  {
    for (Index x = cells.x; x < cells.Right(); ++x)
    {
      const Rect around = Rect{x, cells.y, 1, 1}.Padded(1).Within(m_Levels.rect);
      float level = 0;
      for (Index y = around.y; y < around.Bottom(); ++y)
      {
        level = std::max(level, *std::max_element(m_Levels.At(around.x, y), m_Levels.At(around.Right(), y)));
      }
      *m_Ceilings.At(x, cells.y) = level > 0 ? level * m_Height : std::numeric_limits<float>::infinity();
    }
  };
  threads.ForEachRow(m_Ceilings.rect, findCeilings);
}

void SteadyScatterers::Damp(const Passes& passes, const Rect& row, float unit, float* difference) const
{
  const float* reference = passes.reference.At(row.x, row.y);
  const float* test = passes.test.At(row.x, row.y);
  const float* ceilings = m_Ceilings.At(row.x / CellSide, row.y / CellSide);
  const Index inset = row.x % CellSide;
  const auto isBright = [=, weight = m_Weight](Index i, float ceiling)
  { return std::max(float{test[i]}, reference[i] * weight) > ceiling; };
  // Steps over the whole cells that have no bright pixel.
  const auto skipDark = [=, width = row.width](Index first)
  {
    return Vectorised(
        [=]() mutable
        {
          for (int bright = 0; (first + inset) % CellSide == 0 && first + CellSide <= width; first += CellSide)
          {
            const float ceiling = ceilings[(first + inset) / CellSide];
#pragma GCC unroll 1
            for (Index i = 0; i < CellSide; ++i)
            {
              bright |= isBright(first + i, ceiling) ? 1 : 0;
            }
            if (bright != 0)
            {
              break;
            }
          }
          return first;
        });
  };
  for (Index i = skipDark(0); i < row.width; i = skipDark(i))
  {
    const float ceiling = ceilings[(i + inset) / CellSide];
    for (const Index end = std::min(i + CellSide - (i + inset) % CellSide, row.width); i < end; ++i)
    {
      if (isBright(i, ceiling) && !std::isnan(difference[i]))
      {
        difference[i] = DampedAt(passes, {row.x + i, row.y, 1, 1}, ceiling, unit, difference[i]);
      }
    }
  }
}

float SteadyScatterers::DampedAt(const Passes& passes, const Rect& pixel, float ceiling, float unit,
                                 float difference) const
{
  const Rect around = pixel.Padded(Reach).Within(m_Image);
  std::array<Powers, 2> powers{};
  double total = 0;
  for (Index y = 0; y < around.height; ++y)
  {
    for (Index x = 0; x < around.width; ++x)
    {
      const double before = *passes.reference.At(around.x + x, around.y + y) * double{m_Weight};
      if (const double after = *passes.test.At(around.x + x, around.y + y); !std::isunordered(before, after))
      {
        powers[0][y][x] = before * before;
        powers[1][y][x] = after * after;
        total += after * after - before * before;
      }
    }
  }
  const double ceilingPower = double{ceiling} * ceiling;
  const double steady =
      std::min(PeakOf(powers[0], powers[1], ceilingPower), PeakOf(powers[1], powers[0], ceilingPower));
  constexpr double clearChange = 1.5;
  if (difference == 0 || steady <= ceilingPower || (difference > 0 ? total : -total) >= clearChange * steady)
  {
    return difference;
  }
  // The share of the difference that has not just moved to a neighbour. It keeps its sign.
  const double kept = std::clamp(total / unit / unit / difference, 1e-6, 1.0);
  return static_cast<float>(difference * kept * ceilingPower / steady);
}

} // namespace otb::sar
