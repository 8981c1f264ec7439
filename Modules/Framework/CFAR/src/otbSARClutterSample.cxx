// SPDX-License-Identifier: Apache-2.0
//
// The plan: a first, small sample gives the scene's level, its rounding and the height that marks a target. Blocks
// spread over the image then give their contrasts in fixed point, and the roughness of each cell. The roughnesses are
// split into classes last, so the pixels are kept until the histograms are asked for.
#include "otbSARClutterSample.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARShade.h"
#include "otbSARTailSearch.h"

#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr Index BlockSide = 8 * TextureCellSide;
constexpr Index FewestPixels = 1000;
constexpr Index SkirtRadius = 4;

// In units of TailUnits::scale. Under any of the usual laws, about 1 clutter pixel in 100 stands this far above the
// level. Censoring so few lowers all levels alike, which the law takes up.
constexpr double TargetHeightInScales = 1.8;

Index SampleSize(const Rect& image)
{
  return std::clamp<Index>(image.Area() / 12, 8 << 20, 32 << 20);
}

/** Those of the pixels of a rectangle over the median of their own cell, in which the level varies little. Also adds
 * those medians. */
void AddHeights(const PlaneView<const float>& amplitude, const Rect& rect, DecibelHistogram& heights,
                std::vector<float>& medians)
{
  const Rect cells = rect.Cells(TextureCellSide);
  for (Index cell = 0; cell < cells.Area(); ++cell)
  {
    if (std::vector<float> echoes = EchoesIn(amplitude, cells.Nth(cell).Pixels(TextureCellSide).Within(rect));
        !echoes.empty())
    {
      const float median = medians.emplace_back(Quantile(echoes, 0.5));
      std::vector<FixedDecibel> fixed(echoes.size());
      ToFixedDecibels(echoes.data(), static_cast<Index>(fixed.size()), 20 * std::log10(median), fixed.data());
      heights.Add(fixed.data(), static_cast<Index>(fixed.size()));
    }
  }
}

/** Rounds down, so that a value stands for the bin that starts at it. */
void ToFixed(const float* contrast, Index count, FixedDecibel* fixed)
{
  for (Index i = 0; i < count; ++i)
  {
    const bool missing = std::isnan(contrast[i]);
    const float steps =
        missing ? FixedLeftOut : std::clamp<float>(contrast[i] * StepsPerDecibel, FixedZero, FixedLimit);
    // The offset makes the value positive, where truncation rounds down.
    fixed[i] = static_cast<FixedDecibel>(static_cast<int>(steps - FixedLeftOut) + FixedLeftOut);
  }
}

std::vector<FixedDecibel> TextureContrasts(const Statistic& statistic, const PlaneView<const FixedDecibel>& contrast,
                                           const Rect& rect)
{
  // These pixels of a cell are the same in its mirror image.
  constexpr Index inset = 4;
  constexpr Index stride = 5;
  std::vector<float> amplitudes;
  std::vector<FixedDecibel> contrasts;
  for (Index y = rect.y + inset; y < rect.Bottom(); y += stride)
  {
    for (Index x = rect.x + inset; x < rect.Right(); x += stride)
    {
      if (*contrast.At(x, y) > FixedZero)
      {
        amplitudes.push_back(*statistic.texture.At(x, y) / *statistic.amplitude.At(x, y));
        contrasts.push_back(*contrast.At(x, y));
      }
    }
  }
  std::vector<FixedDecibel> ratios(amplitudes.size());
  ToFixedDecibels(amplitudes.data(), static_cast<Index>(ratios.size()), 0, ratios.data());
  std::transform(ratios.begin(), ratios.end(), contrasts.begin(), ratios.begin(),
                 [](int ratio, int own)
                 {
                   return static_cast<FixedDecibel>(
                       ratio > FixedZero ? std::clamp<int>(ratio + own, -FixedLimit, FixedLimit) : ratio);
                 });
  return ratios;
}

} // namespace

Index ClutterSample::Margin(const Ring& ring, bool hasOwnTexture)
{
  return std::max<Index>(ring.OuterRadius(), (hasOwnTexture ? 2 : 1) * TextureCellSide - 1) + CoarseLevel::Margin(ring);
}

ClutterSample::ClutterSample(const SceneWith<Statistic>& scene, const Settings& settings)
  : m_Settings{settings.ring},
    m_SkirtRadius(SkirtRadius + settings.spread),
    m_HasOwnTexture(settings.hasOwnTexture),
    m_Threads(scene.threads)
{
  FindSettings(scene, settings.censoredShare);

  const Index wanted = SampleSize(scene.image);
  LocalContrast contrast;
  Index tested = 0;
  Index seen = 0;
  SampleBlocks(scene.image, BlockSide, wanted,
               [&](const Rect& rect)
               {
                 const Index added = AddBlock(scene, rect, contrast);
                 tested += added;
                 seen += rect.Area();
                 scene.progress(std::max(static_cast<double>(tested) / static_cast<double>(wanted),
                                         static_cast<double>(seen) / static_cast<double>(scene.image.Area())));
                 // A block that is nearly all left out still takes its memory.
                 return added > 0 ? std::max(added, rect.Area() / 2) : 0;
               });
  if (tested < FewestPixels)
  {
    throw Error("Only ", tested, " pixels have clutter in their ring, and a fit needs ", FewestPixels,
                ". Use a larger image, a smaller -guard or a smaller mask.");
  }
  SortCells();
}

void ClutterSample::FindSettings(const SceneWith<Statistic>& scene, std::optional<double> censoredShare)
{
  constexpr Index side = 2 * TextureCellSide;
  std::vector<float> levels;
  std::vector<Rounding> roundings;
  DecibelHistogram heights;
  const auto visit = [&](const Rect& rect)
  {
    const PlaneView<const float> amplitude = scene.read(rect).amplitude;
    std::vector<float> positive = EchoesIn(amplitude, rect);
    if (!positive.empty())
    {
      roundings.push_back(Rounding::Of(positive));
      AddHeights(amplitude, rect, heights, levels);
    }
    return static_cast<Index>(positive.size());
  };
  SampleBlocks(scene.image, side, 32 * side * side, visit);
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

Index ClutterSample::AddBlock(const SceneWith<Statistic>& scene, const Rect& rect, LocalContrast& contrast)
{
  const Rect area =
      rect.Padded(m_Settings.ring.OuterRadius()).Joined(Texture::AreaOf(rect, scene.image, m_HasOwnTexture));
  const Statistic statistic = scene.read(area.Padded(CoarseLevel::Margin(m_Settings.ring)).Within(scene.image));
  const PlaneView<const float>& amplitude = statistic.amplitude;
  if (m_Stores.empty() || m_Stored + rect.Area() > m_Stores.back().contrasts.rect.Area())
  {
    const Rect room{0, 0, std::min(scene.image.Area(), 32 * BlockSide * BlockSide), 1};
    m_Stores.push_back(
        {Plane<FixedDecibel>(room), Plane<std::uint8_t>(statistic.sides.data != nullptr ? room : Rect{})});
    m_Stored = 0;
  }
  Block block;
  block.contrast = {m_Stores.back().contrasts.data + m_Stored, rect};
  block.cells.Reset(rect.Cells(TextureCellSide));
  if (statistic.sides.data != nullptr)
  {
    block.sides = {m_Stores.back().sides.data + m_Stored, rect};
    CopyPixels(statistic.sides, block.sides, rect);
  }
  // In a large scene, clipping that matters shows in every fourth row too.
  NoteBrightest(amplitude, rect, scene.image.Area() > (4 << 20) ? 4 : 1);
  contrast.Prepare(m_Settings, amplitude, scene.image, rect, scene.threads, area);
  Shade shade(rect);
  contrast.Visit(scene.threads,
                 [&](const Rect& row, float* values, const float* levels)
                 {
                   if (m_Rounding.step > 0)
                   {
                     m_Rounding.Undo(row, amplitude.At(row.x, row.y), values);
                   }
                   ToFixed(values, row.width, block.contrast.At(row.x, row.y));
                   shade.AddLevels(row, levels);
                 });

  const Rect cells = block.cells.rect;
  const Plane<float> roughnesses =
      Texture{contrast.Coarse(), scene.image, statistic.texture}.Roughnesses(cells, scene.threads);
  block.textures.resize(m_HasOwnTexture ? cells.Area() : 0);
  std::atomic<Index> tested{0};
  const auto describeCell = [&](Index cell)
  {
    const Rect pixels = block.PixelsOf(cell);
    shade.Hide(contrast.Coarse(), pixels, block.contrast);
    const Index count = CountKept(block.contrast, pixels);
    block.cells.data[cell] = {roughnesses.data[cell], count};
    if (m_HasOwnTexture)
    {
      block.textures[cell] = TextureContrasts(statistic, block.contrast, pixels);
    }
    tested += count;
  };
  scene.threads.ForEach(cells.Area(), describeCell);
  if (tested > 0)
  {
    m_Blocks.push_back(std::move(block));
    m_Stored += rect.Area();
  }
  return tested;
}

void ClutterSample::NoteBrightest(const PlaneView<const float>& amplitude, const Rect& rect, Index rowStep)
{
  for (Index y = rect.y; y < rect.Bottom(); y += rowStep)
  {
    for (const float* value = amplitude.At(rect.x, y); value != amplitude.At(rect.Right(), y); ++value)
    {
      if (*value >= m_Brightest && std::isfinite(*value))
      {
        m_BrightestCount = *value == m_Brightest ? m_BrightestCount + 1 : 1;
        m_Brightest = *value;
      }
    }
  }
}

double ClutterSample::RoundingInDecibels() const
{
  return 20 * std::log10(1 + m_Rounding.ShareAt(static_cast<float>(std::pow(10.0, m_Settings.reference / 20))));
}

std::optional<double> ClutterSample::Headroom() const
{
  // The top of a byte is seldom met by chance.
  const Index tiesOfClipping = m_Brightest == 255 ? 2 : 10;
  if (m_BrightestCount < tiesOfClipping)
  {
    return std::nullopt;
  }
  return 20 * std::log10(double{m_Brightest}) - m_Settings.reference;
}

} // namespace otb::sar
