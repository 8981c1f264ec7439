// SPDX-License-Identifier: Apache-2.0
//
// The plan: a first, small sample gives the scene's level, its rounding and the height that marks a target. Blocks
// spread over the image then give their contrasts in fixed point, and the roughness of each cell. The roughnesses are
// split into classes last, so the pixels are kept until the histograms are asked for.
#include "otbSARClutterSample.h"

#include "otbSARError.h"
#include "otbSARSampleGrid.h"
#include "otbSARShade.h"
#include "otbSARVectorised.h"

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

Index SampleSize(const Rect& image)
{
  return std::clamp<Index>(image.Area() / 12, 8 << 20, 32 << 20);
}

/** Rounds down, so that a value stands for the bin that starts at it. */
void ToFixed(const float* contrast, Index count, FixedDecibel* fixed)
{
  ForEachLane(count,
              [=](Index i)
              {
                const float held =
                    std::min(std::max(contrast[i] * StepsPerDecibel, float{FixedZero}), float{FixedLimit});
                const float steps = std::isnan(contrast[i]) ? FixedLeftOut : held;
                // The offset makes the value positive, where truncation rounds down.
                fixed[i] = static_cast<FixedDecibel>(static_cast<int>(steps - FixedLeftOut) + FixedLeftOut);
              });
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

FixedDecibel HighestIn(const PlaneView<const FixedDecibel>& contrast, const Rect& rect)
{
  return Vectorised(
      [=]
      {
        FixedDecibel highest = FixedLeftOut;
        for (Index y = rect.y; y < rect.Bottom(); ++y)
        {
          highest = std::accumulate(contrast.At(rect.x, y), contrast.At(rect.Right(), y), highest,
                                    [](FixedDecibel a, FixedDecibel b) { return a > b ? a : b; });
        }
        return highest;
      });
}

/** A view of `from` that outlasts the next read. */
template <class T>
PlaneView<const T> Kept(const PlaneView<const T>& from, const Rect& rect, const Threads& threads, Plane<T>& copy)
{
  if (from.data == nullptr)
  {
    return {};
  }
  copy.Reset(rect);
  threads.ForEachRow(rect, [&](const Rect& row) { CopyPixels(from, copy, row); });
  return copy;
}

} // namespace

struct ClutterSample::Workspace
{
  Statistic statistic;
  Plane<float> amplitude;
  Plane<float> texture;
  Plane<std::uint8_t> sides;
  LocalContrast contrast;
  Plane<FixedDecibel> contrasts;
  Block block;
  Brightest brightest;
  Index tested = 0;
};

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
  // Each thread measures blocks of its own, as far as their copies fit in memory.
  const Index blockPixels = Rect{0, 0, BlockSide, BlockSide}.Padded(Margin(settings.ring, m_HasOwnTexture)).Area();
  std::vector<Workspace> workspaces(std::clamp<Index>((6 << 20) / blockPixels, 1, m_Threads.Count()));
  std::vector<Rect> batch;
  Index tested = 0;
  Index seen = 0;
  Index taken = 0;
  const auto addBatch = [&]
  {
    const std::vector<Index> added = AddBlocks(scene, batch, workspaces);
    Index credit = 0;
    for (std::size_t index = 0; index < batch.size(); ++index)
    {
      tested += added[index];
      // A block that is nearly all left out still takes its memory.
      credit += added[index] > 0 ? std::max(added[index], batch[index].Area() / 2) : 0;
    }
    batch.clear();
    scene.progress(std::max(static_cast<double>(tested) / static_cast<double>(wanted),
                            static_cast<double>(seen) / static_cast<double>(scene.image.Area())));
    return credit;
  };
  Index waiting = 0;
  SampleBlocks(scene.image, BlockSide, wanted,
               [&](const Rect& rect)
               {
                 waiting = (batch.empty() ? 0 : waiting) + rect.Area();
                 seen += rect.Area();
                 batch.push_back(rect);
                 // A batch ends wherever the sample might, so that the threads do not change its blocks.
                 const Index credit = batch.size() == workspaces.size() || taken + waiting >= wanted ? addBatch() : 0;
                 taken += credit;
                 return credit;
               });
  addBatch();
  if (tested < FewestPixels)
  {
    throw Error("Only ", tested, " pixels have clutter in their ring, and a fit needs ", FewestPixels,
                ". Use a larger image, a smaller -guard or a smaller mask.");
  }
  SortCells();
}

Rect ClutterSample::CoarseAreaOf(const Rect& rect, const Rect& image) const
{
  return rect.Padded(m_Settings.ring.OuterRadius()).Joined(Texture::AreaOf(rect, image, m_HasOwnTexture));
}

std::vector<Index> ClutterSample::AddBlocks(const SceneWith<Statistic>& scene, const std::vector<Rect>& rects,
                                            std::vector<Workspace>& workspaces)
{
  const auto count = static_cast<Index>(rects.size());
  for (Index index = 0; index < count; ++index)
  {
    const Rect rect =
        CoarseAreaOf(rects[index], scene.image).Padded(CoarseLevel::Margin(m_Settings.ring)).Within(scene.image);
    const Statistic read = scene.read(rect);
    Workspace& own = workspaces[index];
    own.statistic = index + 1 == count ? read
                                       : Statistic{Kept(read.amplitude, rect, m_Threads, own.amplitude),
                                                   Kept(read.texture, rect, m_Threads, own.texture),
                                                   Kept(read.sides, rect, Threads(), own.sides)};
  }
  m_Threads.ForEach(count, [&](Index index)
                    { Measure(rects[index], scene.image, count > 1 ? Threads() : m_Threads, workspaces[index]); });
  std::vector<Index> tested;
  for (Index index = 0; index < count; ++index)
  {
    Workspace& own = workspaces[index];
    m_Brightest.Add(own.brightest);
    if (tested.emplace_back(own.tested) > 0)
    {
      Place(own.block, scene.image, own.statistic.sides.data != nullptr);
      CopyPixels(own.contrasts, own.block.contrast, rects[index]);
      if (own.block.sides.data != nullptr)
      {
        CopyPixels(own.statistic.sides, own.block.sides, rects[index]);
      }
      m_Blocks.push_back(std::move(own.block));
    }
  }
  return tested;
}

void ClutterSample::Place(Block& block, const Rect& image, bool hasSides)
{
  const Rect rect = block.contrast.rect;
  if (m_Stores.empty() || m_Stored + rect.Area() > m_Stores.back().contrasts.rect.Area())
  {
    const Rect room{0, 0, std::min(image.Area(), 32 * BlockSide * BlockSide), 1};
    m_Stores.push_back({Plane<FixedDecibel>(room), Plane<std::uint8_t>(hasSides ? room : Rect{})});
    m_Stored = 0;
    // Fresh pages are slow to come, so all threads fetch them.
    const Plane<FixedDecibel>& fresh = m_Stores.back().contrasts;
    m_Threads.ForEachColumnBlock(room, 1 << 20,
                                 [&](const Rect& part) { std::fill_n(fresh.At(part.x, 0), part.width, FixedLeftOut); });
  }
  block.contrast.data = m_Stores.back().contrasts.data + m_Stored;
  if (hasSides)
  {
    block.sides = {m_Stores.back().sides.data + m_Stored, rect};
  }
  m_Stored += rect.Area();
}

void ClutterSample::Measure(const Rect& rect, const Rect& image, const Threads& threads, Workspace& workspace) const
{
  const Statistic& statistic = workspace.statistic;
  const PlaneView<const float>& amplitude = statistic.amplitude;
  LocalContrast& contrast = workspace.contrast;
  Block& block = workspace.block = Block();
  workspace.contrasts.Reset(rect);
  block.contrast = workspace.contrasts;
  block.cells.Reset(rect.Cells(TextureCellSide));
  // In a large scene, clipping that matters shows in every fourth row too.
  workspace.brightest = {};
  workspace.brightest.Add(amplitude, rect, image.Area() > (4 << 20) ? 4 : 1);
  contrast.Prepare(m_Settings, amplitude, image, rect, threads, CoarseAreaOf(rect, image));
  Shade shade(rect);
  contrast.Visit(threads,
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
  const Plane<float> roughnesses = Texture{contrast.Coarse(), image, statistic.texture}.Roughnesses(cells, threads);
  block.ceilings.resize(cells.Area());
  block.textures.resize(m_HasOwnTexture ? cells.Area() : 0);
  std::atomic<Index> tested{0};
  const auto describeCell = [&](Index cell)
  {
    const Rect pixels = block.PixelsOf(cell);
    shade.Hide(contrast.Coarse(), pixels, block.contrast);
    const Index count = CountKept(block.contrast, pixels);
    block.cells.data[cell] = {roughnesses.data[cell], count};
    block.ceilings[cell] = HighestIn(block.contrast, pixels);
    if (m_HasOwnTexture)
    {
      block.textures[cell] = TextureContrasts(statistic, block.contrast, pixels);
    }
    tested += count;
  };
  threads.ForEach(cells.Area(), describeCell);
  workspace.tested = tested;
}

void ClutterSample::Brightest::Add(const PlaneView<const float>& amplitudes, const Rect& rect, Index rowStep)
{
  for (Index y = rect.y; y < rect.Bottom(); y += rowStep)
  {
    const float* row = amplitudes.At(rect.x, y);
    const bool isDarker = HoldsForAll(rect.width, [row, bound = amplitude](Index i) { return !(row[i] >= bound); });
    for (Index i = 0; !isDarker && i < rect.width; ++i)
    {
      if (std::isfinite(row[i]))
      {
        Add({row[i], 1});
      }
    }
  }
}

void ClutterSample::Brightest::Add(const Brightest& other)
{
  if (other.amplitude >= amplitude)
  {
    count = other.count + (other.amplitude == amplitude ? count : 0);
    amplitude = other.amplitude;
  }
}

double ClutterSample::RoundingInDecibels() const
{
  return 20 * std::log10(1 + m_Rounding.ShareAt(static_cast<float>(std::pow(10.0, m_Settings.reference / 20))));
}

std::optional<double> ClutterSample::Headroom() const
{
  // The top of a byte is seldom met by chance.
  const Index tiesOfClipping = m_Brightest.amplitude == 255 ? 2 : 10;
  if (m_Brightest.count < tiesOfClipping)
  {
    return std::nullopt;
  }
  return 20 * std::log10(double{m_Brightest.amplitude}) - m_Settings.reference;
}

} // namespace otb::sar
