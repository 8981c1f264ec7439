// SPDX-License-Identifier: Apache-2.0
//
// The plan: split the cells, sorted by roughness, by Otsu's rule, again and again, while both parts are large and
// distinct.
#include "otbSARTexture.h"

#include <cmath>
#include <optional>

namespace otb::sar
{
namespace
{

// A class must differ from its neighbour by more than chance, and needs pixels enough for its own fit. The more it
// differs, the less use its neighbour's law is, and the smaller it may be.
constexpr double LeastRoughnessRatio = 1.25;

double FewestClassPixels(double roughnessRatio)
{
  return roughnessRatio < 1.4 ? 150000 : (roughnessRatio < 1.8 ? 30000 : 12000);
}

using CellIterator = std::vector<TextureClasses::Cell>::const_iterator;

struct Split
{
  CellIterator place;
  /** False if a part is too small for a class. The other may still be split. */
  bool makesClasses;
};

/** Otsu's split of sorted cells on the logarithm of their roughness, if the parts differ enough. */
std::optional<Split> FindSplit(CellIterator first, CellIterator last)
{
  double pixels = 0;
  double logSum = 0;
  for (auto cell = first; cell != last; ++cell)
  {
    pixels += static_cast<double>(cell->pixels);
    logSum += static_cast<double>(cell->pixels) * std::log(double{cell->roughness});
  }
  auto best = first;
  double smallerPart = 0;
  double bestSeparation = 0;
  double bestGap = 0;
  double lowPixels = 0;
  double lowLogSum = 0;
  for (auto cell = first; cell != last; ++cell)
  {
    const double highPixels = pixels - lowPixels;
    if (std::min(lowPixels, highPixels) > 0 && cell->roughness > (cell - 1)->roughness)
    {
      const double gap = (logSum - lowLogSum) / highPixels - lowLogSum / lowPixels;
      if (const double separation = lowPixels * highPixels * gap * gap; separation > bestSeparation)
      {
        best = cell;
        smallerPart = std::min(lowPixels, highPixels);
        bestSeparation = separation;
        bestGap = gap;
      }
    }
    lowPixels += static_cast<double>(cell->pixels);
    lowLogSum += static_cast<double>(cell->pixels) * std::log(double{cell->roughness});
  }
  if (bestGap < std::log(LeastRoughnessRatio))
  {
    return std::nullopt;
  }
  return Split{best, smallerPart >= FewestClassPixels(std::exp(bestGap))};
}

} // namespace

TextureClasses::TextureClasses(std::vector<Cell> sample)
{
  const auto unknown = [](const Cell& cell) { return std::isnan(cell.roughness) || cell.roughness == 0; };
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
      if (split->makesClasses)
      {
        m_Bounds.push_back(((split->place - 1)->roughness + split->place->roughness) / 2);
      }
      pending.emplace_back(first, split->place);
      pending.emplace_back(split->place, last);
    }
  }
  std::sort(m_Bounds.begin(), m_Bounds.end());
  const auto smoothest =
      std::count_if(sample.begin(), sample.end(), [&](const Cell& cell) { return ClassOf(cell.roughness) == 0; });
  // In even clutter the roughness of cells varies by 3 to 5 %. Where it varies more, the smooth half shows that too.
  const float median = sample[smoothest / 2].roughness;
  m_StrayRoughness = median * std::max(std::pow(median / sample[smoothest / 10].roughness, 2.5F), 1.12F);
}

bool TextureClasses::IsStray(float roughness) const
{
  return ClassOf(roughness) == 0 && roughness > m_StrayRoughness;
}

bool TextureClasses::IsAlien(float roughness) const
{
  constexpr float leastRatio = 1.35F;
  return IsStray(roughness / leastRatio) && ClassOf(roughness) == 0;
}

int TextureClasses::ClassOf(float roughness) const
{
  const float known = std::isnan(roughness) ? m_MedianRoughness : roughness;
  return static_cast<int>(std::upper_bound(m_Bounds.begin(), m_Bounds.end(), known) - m_Bounds.begin());
}

ClassMap::ClassMap(const TextureClasses& classes, const Texture& texture, const Rect& region, const Threads& threads)
  : m_Classes(region.Cells(TextureCellSide))
{
  m_Classes.Fill(0);
  if (classes.Count() > 1)
  {
    const Plane<float> roughnesses = texture.Roughnesses(m_Classes.rect, threads);
    std::transform(roughnesses.data, roughnesses.data + m_Classes.rect.Area(), m_Classes.data,
                   [&](float roughness) { return classes.ClassOf(roughness); });
  }
}

} // namespace otb::sar
