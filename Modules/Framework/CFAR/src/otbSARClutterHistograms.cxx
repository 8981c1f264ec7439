// SPDX-License-Identifier: Apache-2.0
// The part of ClutterSample that sorts, thins and counts its sample.
#include "otbSARClutterSample.h"

#include "otbSARError.h"
#include "otbSARVectorised.h"

#include <atomic>
#include <numeric>

namespace otb::sar
{
namespace
{

using BrightAreas = std::vector<std::pair<Rect, FixedDecibel>>;

void LeaveOut(const PlaneView<FixedDecibel>& contrast, const Rect& rect)
{
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    std::fill_n(contrast.At(rect.x, y), rect.width, FixedLeftOut);
  }
}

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
    LeaveOut(contrast, target.first.Padded(radius).Within(contrast.rect));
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

Rect ClutterSample::Block::PixelsOf(Index cell) const
{
  return cells.rect.Nth(cell).Pixels(TextureCellSide).Within(contrast.rect);
}

void ClutterSample::SortCells()
{
  std::vector<TextureClasses::Cell> cells;
  for (const Block& block : m_Blocks)
  {
    cells.insert(cells.end(), block.cells.data, block.cells.data + block.cells.rect.Area());
  }
  m_Classes = TextureClasses(std::move(cells));
  for (Block& block : m_Blocks)
  {
    for (Index cell = 0; cell < block.cells.rect.Area(); ++cell)
    {
      if (m_Classes.IsStray(block.cells.data[cell].roughness))
      {
        LeaveOut(block.contrast, block.PixelsOf(cell));
        if (m_HasOwnTexture)
        {
          block.textures[cell].clear();
        }
      }
    }
  }
}

Findings ClutterSample::DoubtsAboutClasses() const
{
  std::vector<Rect> aliens;
  for (const Block& block : m_Blocks)
  {
    for (Index cell = 0; cell < block.cells.rect.Area(); ++cell)
    {
      if (m_Classes.IsAlien(block.cells.data[cell].roughness))
      {
        aliens.push_back(block.PixelsOf(cell));
      }
    }
  }
  // One such cell may hold the sidelobes of a ship.
  if (aliens.size() < 2)
  {
    return {};
  }
  const Rect& one = aliens[aliens.size() / 2];
  return {
      {},
      {Text(aliens.size(), " cells of ", TextureCellSide, " x ", TextureCellSide,
            " pixels are far rougher than the smoothest clutter, but are tested with its law, so detections there may "
            "be false. One is around column ",
            one.x + one.width / 2, " and row ", one.y + one.height / 2, ". Mask them if they are land.")}};
}

void ClutterSample::AddToHistograms(const Block& block, int side, std::vector<DecibelHistogram>& histograms) const
{
  const Rect cells = block.cells.rect;
  std::vector<FixedDecibel> oneSided(block.contrast.rect.width);
  const auto classOf = [&](Index cell) { return m_Classes.ClassOf(block.cells.data[cell].roughness); };
  for (Index first = 0, last = 0; first < cells.Area(); first = last)
  {
    for (last = first + 1; last % cells.width != 0 && classOf(last) == classOf(first);)
    {
      ++last;
    }
    const Rect pixels = block.PixelsOf(first).Joined(block.PixelsOf(last - 1));
    DecibelHistogram& histogram = histograms[classOf(first)];
    for (Index y = pixels.y; y < pixels.Bottom(); ++y)
    {
      const FixedDecibel* contrast = block.contrast.At(pixels.x, y);
      if (block.sides.data != nullptr)
      {
        ForEachLane(pixels.width,
                    [contrast, side, sides = block.sides.At(pixels.x, y), kept = oneSided.data()](Index i) {
                      kept[i] =
                          std::min(contrast[i], sides[i] == side ? FixedDecibel{FixedLimit} : FixedDecibel{FixedZero});
                    });
      }
      histogram.Add(block.sides.data != nullptr ? oneSided.data() : contrast, pixels.width);
    }
  }
}

std::vector<DecibelHistogram> ClutterSample::Histograms(int side) const
{
  const Index workers = std::min<Index>(m_Threads.Count(), 4);
  std::vector<std::vector<DecibelHistogram>> parts(workers);
  m_Threads.ForEach(workers,
                    [&](Index worker)
                    {
                      parts[worker].resize(m_Classes.Count());
                      for (std::size_t index = worker; index < m_Blocks.size(); index += workers)
                      {
                        AddToHistograms(m_Blocks[index], side, parts[worker]);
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

std::vector<std::optional<double>> ClutterSample::TextureSpreads() const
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

Index ClutterSample::DropAroundTargets(const std::vector<double>& thresholds, int side)
{
  std::atomic<Index> dropped{0};
  const auto drop = [&](Index index)
  {
    const Block& block = m_Blocks[index];
    BrightAreas targets;
    for (Index cell = 0; cell < block.cells.rect.Area(); ++cell)
    {
      const int limit = BinOfThreshold(thresholds[m_Classes.ClassOf(block.cells.data[cell].roughness)]);
      const Rect pixels = block.PixelsOf(cell);
      for (Index y = pixels.y; block.ceilings[cell] > limit && y < pixels.Bottom(); ++y)
      {
        for (Index x = pixels.x; x < pixels.Right(); ++x)
        {
          if (const FixedDecibel contrast = *block.contrast.At(x, y);
              contrast > limit && (block.sides.data == nullptr || *block.sides.At(x, y) == side))
          {
            targets.emplace_back(Rect{x, y, 1, 1}, contrast);
          }
        }
      }
    }
    dropped += DropSkirts(block.contrast, targets, m_SkirtRadius);
  };
  m_Threads.ForEach(static_cast<Index>(m_Blocks.size()), drop);
  return dropped;
}

} // namespace otb::sar
