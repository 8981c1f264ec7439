// SPDX-License-Identifier: Apache-2.0
#include "otbSARContrastSurvey.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARRounding.h"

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

// Under any of the usual laws, at most 1 clutter pixel in 1,000 stands this many times the roughness above the level.
constexpr float TargetHeightInRoughness = 7;

Index SampleSize(const Rect& image)
{
  return std::clamp<Index>(image.Area() / 12, 8 << 20, 32 << 20);
}

void AddHeightsAboveMean(const std::vector<float>& amplitudes, DecibelHistogram& heights)
{
  const auto count = static_cast<Index>(amplitudes.size());
  std::vector<FixedDecibel> fixed(count);
  ToFixedDecibels(amplitudes.data(), count, 0, fixed.data());
  const Index wholeMean = std::accumulate(fixed.begin(), fixed.end(), Index{0}) / count;
  const auto mean = static_cast<float>(wholeMean);
  ToFixedDecibels(amplitudes.data(), count, mean / StepsPerDecibel, fixed.data());
  heights.Add(fixed.data(), count);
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

/** How many pixels of a rectangle are not left out. */
Index CountKept(const PlaneView<const FixedDecibel>& contrast, const Rect& rect)
{
  Index kept = rect.Area();
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    kept -= std::count(contrast.At(rect.x, y), contrast.At(rect.Right(), y), FixedLeftOut);
  }
  return kept;
}

std::vector<FixedDecibel> TextureContrasts(const Statistic& statistic, const PlaneView<const FixedDecibel>& contrast,
                                           const Rect& rect)
{
  constexpr Index stride = 5;
  std::vector<float> amplitudes;
  std::vector<FixedDecibel> contrasts;
  for (Index y = rect.y; y < rect.Bottom(); y += stride)
  {
    for (Index x = rect.x; x < rect.Right(); x += stride)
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

using BrightAreas = std::vector<std::pair<Rect, FixedDecibel>>;

/** Returns how many pixels other than the targets it left out. */
Index DropSkirts(const PlaneView<FixedDecibel>& contrast, const BrightAreas& targets, Index radius)
{
  if (targets.empty())
  {
    return 0;
  }
  const Index before = CountKept(contrast, contrast.rect) - static_cast<Index>(targets.size());
  for (const auto& target : targets)
  {
    const Rect skirt = target.first.Padded(radius).Within(contrast.rect);
    for (Index y = skirt.y; y < skirt.Bottom(); ++y)
    {
      std::fill_n(contrast.At(skirt.x, y), skirt.width, FixedLeftOut);
    }
  }
  const Index after = CountKept(contrast, contrast.rect);

  // The same share of the targets stays as of the clutter. With none, the histogram would end at the threshold and pass
  // for a lighter tail; with all, crowded targets would outnumber what is left.
  Index credit = before / 2;
  for (const auto& [pixel, value] : targets)
  {
    if (credit += after; credit >= before)
    {
      credit -= before;
      *contrast.At(pixel.x, pixel.y) = value;
    }
  }
  return before - after;
}

} // namespace

Index ContrastSurvey::Margin(const Ring& ring, bool hasOwnTexture)
{
  return std::max(LocalContrast::Margin(ring), (hasOwnTexture ? 2 : 1) * TextureCellSide - 1);
}

ContrastSurvey::ContrastSurvey(const SceneWith<Statistic>& scene, const Settings& settings)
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
  SurveyBlocks(scene.image, BlockSide, wanted,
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

  std::vector<TextureClasses::Cell> cells;
  for (const Block& block : m_Blocks)
  {
    cells.insert(cells.end(), block.cells.data, block.cells.data + block.cells.rect.Area());
  }
  m_Classes = TextureClasses(std::move(cells));
}

void ContrastSurvey::FindSettings(const SceneWith<Statistic>& scene, std::optional<double> censoredShare)
{
  constexpr Index side = 2 * TextureCellSide;
  std::vector<float> levels;
  std::vector<float> steps;
  std::vector<float> roughnesses;
  DecibelHistogram heights;
  const auto visit = [&](const Rect& rect)
  {
    const auto amplitude = scene.read(rect.Padded(TextureCellSide - 1).Within(scene.image)).amplitude;
    std::vector<float> positive = EchoesIn(amplitude, rect);
    if (!positive.empty())
    {
      levels.push_back(Quantile(positive, 0.5));
      steps.push_back(RoundingStep(positive, levels.back()));
      if (censoredShare)
      {
        AddHeightsAboveMean(positive, heights);
      }
    }
    const Rect cells = rect.Cells(TextureCellSide);
    for (Index cell = 0; cell < cells.Area(); ++cell)
    {
      const float roughness = Roughness(amplitude, scene.image, cells.Nth(cell).x, cells.Nth(cell).y);
      if (!std::isnan(roughness))
      {
        roughnesses.push_back(roughness);
      }
    }
    return static_cast<Index>(positive.size());
  };
  SurveyBlocks(scene.image, side, 32 * side * side, visit);
  if (levels.empty())
  {
    throw Error("No pixel is left to test: all are zero, no-data or masked. Check -nodata, -inscale and -mask.");
  }
  m_Settings.reference = 20 * std::log10(Quantile(levels, 0.5));
  m_RoundingStep = Quantile(steps, 0.5);
  if (censoredShare)
  {
    m_Settings.targetHeight =
        static_cast<float>(*censoredShare > 0 ? heights.QuantileOfNonZero(1 - *censoredShare) : FixedLimit) /
        StepsPerDecibel;
  }
  else if (!roughnesses.empty())
  {
    m_Settings.targetHeight = TargetHeightInRoughness * Quantile(roughnesses, 0.5);
  }
}

Index ContrastSurvey::AddBlock(const SceneWith<Statistic>& scene, const Rect& rect, LocalContrast& contrast)
{
  const Statistic statistic = scene.read(rect.Padded(Margin(m_Settings.ring, m_HasOwnTexture)).Within(scene.image));
  const PlaneView<const float>& amplitude = statistic.amplitude;
  if (m_Stores.empty() || m_Stored + rect.Area() > m_Stores.back().contrasts.rect.Area())
  {
    const Rect room{0, 0, std::min(scene.image.Area(), 32 * BlockSide * BlockSide), 1};
    m_Stores.push_back(
        {Plane<FixedDecibel>(room), Plane<std::uint8_t>(statistic.sides.data != nullptr ? room : Rect{})});
    m_Stored = 0;
  }
  Block block{{m_Stores.back().contrasts.data + m_Stored, rect},
              Plane<TextureClasses::Cell>(rect.Cells(TextureCellSide)),
              {},
              {}};
  if (statistic.sides.data != nullptr)
  {
    block.sides = {m_Stores.back().sides.data + m_Stored, rect};
    CopyPixels(statistic.sides, block.sides, rect);
  }
  NoteBrightest(amplitude, rect);
  contrast.Prepare(m_Settings, amplitude, scene.image, rect, scene.threads);
  contrast.Visit(scene.threads,
                 [&](const Rect& row, float* values)
                 {
                   if (m_RoundingStep > 0)
                   {
                     UndoRounding(row, amplitude.At(row.x, row.y), m_RoundingStep, values);
                   }
                   ToFixed(values, row.width, block.contrast.At(row.x, row.y));
                 });

  const Rect cells = block.cells.rect;
  const Plane<float> roughnesses = Roughnesses(statistic.texture, scene.image, cells, m_HasOwnTexture, scene.threads);
  block.textures.resize(m_HasOwnTexture ? cells.Area() : 0);
  std::atomic<Index> tested{0};
  const auto describeCell = [&](Index cell)
  {
    const Rect pixels = cells.Nth(cell).Pixels(TextureCellSide).Within(rect);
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

void ContrastSurvey::NoteBrightest(const PlaneView<const float>& amplitude, const Rect& rect)
{
  // Clipping that matters shows in every fourth row too.
  for (Index y = rect.y; y < rect.Bottom(); y += 4)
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

double ContrastSurvey::RoundingInDecibels() const
{
  return 20 * std::log10(1 + m_RoundingStep / std::pow(10.0, m_Settings.reference / 20));
}

std::optional<double> ContrastSurvey::Headroom() const
{
  constexpr Index tiesOfClipping = 10;
  if (m_BrightestCount < tiesOfClipping)
  {
    return std::nullopt;
  }
  return 20 * std::log10(double{m_Brightest}) - m_Settings.reference;
}

template <class TVisitor>
void ContrastSurvey::ForEachCellRow(const Block& block, int side, const TVisitor& visitor) const
{
  std::array<FixedDecibel, TextureCellSide> oneSided{};
  const Rect cells = block.cells.rect;
  for (Index cell = 0; cell < cells.Area(); ++cell)
  {
    const Rect place = cells.Nth(cell);
    const Rect pixels = place.Pixels(TextureCellSide).Within(block.contrast.rect);
    const int textureClass = m_Classes.ClassOf(block.cells.data[cell].roughness);
    for (Index y = pixels.y; y < pixels.Bottom(); ++y)
    {
      const FixedDecibel* contrast = block.contrast.At(pixels.x, y);
      if (block.sides.data != nullptr)
      {
        std::transform(contrast, contrast + pixels.width, block.sides.At(pixels.x, y), oneSided.begin(),
                       [side](FixedDecibel value, int own)
                       { return own == side ? value : std::min(value, FixedZero); });
        contrast = oneSided.data();
      }
      visitor(textureClass, Rect{pixels.x, y, pixels.width, 1}, contrast);
    }
  }
}

std::vector<DecibelHistogram> ContrastSurvey::Histograms(int side) const
{
  const Index workers = std::min<Index>(m_Threads.Count(), 4);
  std::vector<std::vector<DecibelHistogram>> parts(workers);
  m_Threads.ForEach(workers,
                    [&](Index worker)
                    {
                      parts[worker].resize(m_Classes.Count());
                      for (std::size_t index = worker; index < m_Blocks.size(); index += workers)
                      {
                        ForEachCellRow(m_Blocks[index], side,
                                       [&](int textureClass, const Rect& row, const FixedDecibel* contrast)
                                       { parts[worker][textureClass].Add(contrast, row.width); });
                      }
                    });
  for (Index worker = 1; worker < workers; ++worker)
  {
    for (int textureClass = 0; textureClass < m_Classes.Count(); ++textureClass)
    {
      parts[0][textureClass].Merge(parts[worker][textureClass]);
    }
  }
  return std::move(parts[0]);
}

std::vector<std::optional<double>> ContrastSurvey::TextureSpreads() const
{
  std::vector<DecibelHistogram> histograms(m_HasOwnTexture ? m_Classes.Count() : 0);
  for (const Block& block : m_Blocks)
  {
    for (std::size_t cell = 0; cell < block.textures.size(); ++cell)
    {
      const std::vector<FixedDecibel>& values = block.textures[cell];
      histograms[m_Classes.ClassOf(block.cells.data[cell].roughness)].Add(values.data(),
                                                                          static_cast<Index>(values.size()));
    }
  }
  std::vector<std::optional<double>> spreads(m_Classes.Count());
  std::transform(histograms.begin(), histograms.end(), spreads.begin(),
                 [](const DecibelHistogram& histogram)
                 {
                   return static_cast<double>(histogram.QuantileOfNonZero(0.75) - histogram.QuantileOfNonZero(0.25)) /
                          StepsPerDecibel;
                 });
  return spreads;
}

Index ContrastSurvey::DropAroundTargets(const std::vector<double>& thresholds, int side)
{
  std::atomic<Index> dropped{0};
  const auto drop = [&](Index index)
  {
    const Block& block = m_Blocks[index];
    BrightAreas targets;
    ForEachCellRow(block, side,
                   [&](int textureClass, const Rect& row, const FixedDecibel* contrast)
                   {
                     const auto limit =
                         static_cast<int>(std::min<double>(thresholds[textureClass] * StepsPerDecibel, FixedLimit));
                     const FixedDecibel highest =
                         std::accumulate(contrast, contrast + row.width, FixedLeftOut,
                                         [](FixedDecibel a, FixedDecibel b) { return a > b ? a : b; });
                     for (Index i = 0; highest > limit && i < row.width; ++i)
                     {
                       if (contrast[i] > limit)
                       {
                         targets.emplace_back(Rect{row.x + i, row.y, 1, 1}, contrast[i]);
                       }
                     }
                   });
    dropped += DropSkirts(block.contrast, targets, m_SkirtRadius);
  };
  m_Threads.ForEach(static_cast<Index>(m_Blocks.size()), drop);
  return dropped;
}

} // namespace otb::sar
