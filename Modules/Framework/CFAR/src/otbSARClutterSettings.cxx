// SPDX-License-Identifier: Apache-2.0
// The part of ClutterSample that takes a first, small sample: for the scene's level, its rounding and the target
// height.
#include "otbSARClutterSample.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARTailSearch.h"

#include <cmath>

namespace otb::sar
{
namespace
{

// In units of TailUnits::scale. Under any of the usual laws, about 1 clutter pixel in 100 stands this far above the
// level. Censoring so few lowers all levels alike, which the law takes up.
constexpr double TargetHeightInScales = 1.8;

/** The echoes of a block, cell by cell. */
struct Echoes
{
  Echoes(const PlaneView<const float>& amplitude, const Rect& rect)
  {
    const Rect grid = rect.Cells(TextureCellSide);
    for (Index cell = 0; cell < grid.Area(); ++cell)
    {
      if (std::vector<float> echoes = EchoesIn(amplitude, grid.Nth(cell).Pixels(TextureCellSide).Within(rect));
          !echoes.empty())
      {
        all.insert(all.end(), echoes.begin(), echoes.end());
        cells.push_back(std::move(echoes));
      }
    }
  }

  void Measure()
  {
    rounding = Rounding::Of(all);
    for (std::vector<float>& echoes : cells)
    {
      const float median = medians.emplace_back(Quantile(echoes, 0.5));
      heights.resize(heights.size() + echoes.size());
      ToFixedDecibels(echoes.data(), static_cast<Index>(echoes.size()), 20 * std::log10(median),
                      &heights[heights.size() - echoes.size()]);
    }
  }

  std::vector<float> all;
  std::vector<std::vector<float>> cells;
  Rounding rounding;
  std::vector<float> medians;
  /** Over the median of their own cell, in which the level varies little. */
  std::vector<FixedDecibel> heights;
};

} // namespace

void ClutterSample::FindSettings(const SceneWith<Statistic>& scene, std::optional<double> censoredShare)
{
  constexpr Index side = 2 * TextureCellSide;
  std::vector<Echoes> blocks;
  const auto visit = [&](const Rect& rect)
  {
    Echoes echoes(scene.read(rect).amplitude, rect);
    return echoes.all.empty() ? 0 : static_cast<Index>(blocks.emplace_back(std::move(echoes)).all.size());
  };
  SampleBlocks(scene.image, side, 32 * side * side, visit);
  m_Threads.ForEach(static_cast<Index>(blocks.size()), [&](Index index) { blocks[index].Measure(); });
  std::vector<float> levels;
  std::vector<Rounding> roundings;
  DecibelHistogram heights;
  for (const Echoes& block : blocks)
  {
    levels.insert(levels.end(), block.medians.begin(), block.medians.end());
    roundings.push_back(block.rounding);
    heights.Add(block.heights.data(), static_cast<Index>(block.heights.size()));
  }
  if (levels.empty())
  {
    throw Error("No pixel is left to test: all are zero, no-data or masked. Check -nodata, -inscale and -mask.");
  }
  m_Settings.reference = 20 * std::log10(Quantile(levels, 0.5));
  m_Rounding = Rounding::Typical(roundings);
  if (const std::optional<TailUnits> units = TailUnits::Of(heights))
  {
    m_Settings.targetHeight = static_cast<float>(TargetHeightInScales * units->scale);
  }
  if (censoredShare)
  {
    const float asked = static_cast<float>(heights.QuantileOfNonZero(1 - *censoredShare)) / StepsPerDecibel;
    m_Settings.targetHeight =
        *censoredShare > 0 ? std::min(m_Settings.targetHeight, asked) : float{FixedLimit} / StepsPerDecibel;
  }
}

} // namespace otb::sar
