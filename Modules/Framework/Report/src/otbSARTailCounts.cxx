// SPDX-License-Identifier: Apache-2.0
#include "otbSARTailCounts.h"

#include "otbSARVectorised.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr int BinsPerScore = 10;
constexpr int GreatestScore = 30;
constexpr Index MostCellsAcross = 320;
// A cell and its neighbours hold a ship's skirts and nearest sidelobes.
constexpr Index LeastCellSide = 12;

/** The bounds within which 95 % of the counts of this many independent pixels lie, if the law is right. */
Plot::Curve SamplingBand(double pixels, double end)
{
  Plot::Curve band{"95 % sampling band", {}};
  for (const double offset : {-0.98, 0.98})
  {
    for (int tenth = BinsPerScore; tenth <= end * BinsPerScore; ++tenth)
    {
      // The square root of a Poisson count has a deviation of one half.
      const double score = 1.0 * tenth / BinsPerScore;
      const double root = std::sqrt(pixels * std::pow(10, -score)) + offset;
      band.points.push_back({score, root > 0 ? root * root / pixels : 0});
    }
    band.points.push_back({end, 0});
  }
  return band;
}

} // namespace

TailCounts::TailCounts(const Rect& image)
  : m_Image(image),
    m_CellSide(std::max(DivideRoundingUp(std::max(image.width, image.height), MostCellsAcross), LeastCellSide)),
    m_Cells(image.Cells(m_CellSide)),
    m_HasTarget(m_Cells.rect),
    m_Counts(GreatestScore * BinsPerScore + 1)
{
  m_Cells.Fill({});
  m_HasTarget.Fill(0);
}

double TailCounts::TargetScore() const
{
  return std::log10(static_cast<double>(m_Image.Area())) + 1;
}

void TailCounts::AddTile(const Rect& tile, const PlaneView<const float>& scores)
{
  const auto targetScore = static_cast<float>(TargetScore());
  const Rect cells = tile.Cells(m_CellSide);
  std::vector<std::uint16_t> binsOfRow(tile.width);
  std::vector<std::uint16_t> counted(m_CellSide);
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const float* row = scores.At(tile.x, y);
    const bool areAllTested = HoldsForAll(tile.width, [row](Index i) { return row[i] >= 0; });
    ForEachLane(tile.width,
                [row, bins = binsOfRow.data()](Index i)
                {
                  const float score = row[i];
                  const auto bin = static_cast<int>(std::min(score, float{GreatestScore}) * BinsPerScore);
                  bins[i] = static_cast<std::uint16_t>(score >= LeastScore ? bin : 0);
                });
    for (Index column = cells.x; column < cells.Right(); ++column)
    {
      Cell& cell = *m_Cells.At(column, y / m_CellSide);
      const Rect run = Rect{column * m_CellSide, y, m_CellSide, 1}.Within(tile);
      const float* first = scores.At(run.x, y);
      cell[0] +=
          areAllTested ? run.width : std::count_if(first, first + run.width, [](float score) { return score >= 0; });
      // One pixel in ten counts, so a branch for each would be missed too often.
      std::size_t count = 0;
      for (Index i = run.x - tile.x; i < run.Right() - tile.x; ++i)
      {
        counted[count] = binsOfRow[i];
        count += binsOfRow[i] != 0 ? 1 : 0;
      }
      std::size_t highest = 0;
      for (std::size_t index = 0; index < count; ++index)
      {
        const std::size_t bin = counted[index];
        ++m_Counts[bin];
        ++cell[std::min(2 * bin / BinsPerScore - 1, cell.size() - 1)];
        highest = std::max(highest, bin);
      }
      if (static_cast<float>(highest + 2) > targetScore * BinsPerScore &&
          *std::max_element(first, first + run.width) >= targetScore)
      {
        *m_HasTarget.At(column, y / m_CellSide) = 1;
      }
    }
  }
}

std::vector<Index> TailCounts::ClutterCounts() const
{
  std::vector<Index> counts(Cell().size());
  for (Index index = 0; index < m_Cells.rect.Area(); ++index)
  {
    const Rect near = m_Cells.rect.Nth(index).Padded(1).Within(m_Cells.rect);
    bool isNearTarget = false;
    for (Index y = near.y; y < near.Bottom(); ++y)
    {
      isNearTarget = isNearTarget || std::count(m_HasTarget.At(near.x, y), m_HasTarget.At(near.Right(), y), 1) > 0;
    }
    if (!isNearTarget)
    {
      std::transform(counts.begin(), counts.end(), m_Cells.data[index].begin(), counts.begin(), std::plus<>());
    }
  }
  return counts;
}

double TailCounts::Tested() const
{
  return std::accumulate(m_Cells.data, m_Cells.data + m_Cells.rect.Area(), 0.0,
                         [](double sum, const Cell& cell) { return sum + cell[0]; });
}

double TailCounts::ShareBesideTargets() const
{
  return (Tested() - static_cast<double>(ClutterCounts()[0])) / std::max(Tested(), 1.0);
}

Plot TailCounts::ToPlot(std::optional<double> pfa) const
{
  const double tested = Tested();
  const double lowest = std::pow(10, -std::ceil(std::log10(std::max(tested, 1.0)) + 0.1));
  const double end = std::min<double>(pfa ? std::max(-std::log10(lowest), -std::log10(*pfa)) + 1 : 20, GreatestScore);
  Plot plot;
  plot.title = "Pixels above each score";
  plot.across = {"Score", 1, end};
  plot.up = {"Share of the pixels", lowest, 1, /*isLogarithmic=*/true};
  plot.curves = {{"All pixels", {}, /*isDots=*/true}};
  Index above = 0;
  for (int bin = GreatestScore * BinsPerScore; bin >= BinsPerScore; --bin)
  {
    above += m_Counts[bin];
    plot.curves[0].points.push_back({1.0 * bin / BinsPerScore, static_cast<double>(above) / tested});
  }
  if (!pfa)
  {
    return plot;
  }
  const std::vector<Index> clutter = ClutterCounts();
  const auto pixels = static_cast<double>(clutter[0]);
  Plot::Curve away{"Away from targets", {}, /*isDots=*/true};
  above = 0;
  for (std::size_t bin = clutter.size() - 1; bin > 0; --bin)
  {
    above += clutter[bin];
    away.points.push_back({static_cast<double>(bin + 1) / 2, static_cast<double>(above) / pixels});
  }
  plot.curves.push_back(away);
  plot.curves.push_back(SamplingBand(pixels, end));
  plot.curves.push_back({"The clutter's law", {{1, 0.1}, {end, std::pow(10, -end)}}});
  plot.curves.push_back({"Threshold", {{-std::log10(*pfa), lowest}, {-std::log10(*pfa), 1}}});
  return plot;
}

} // namespace otb::sar
