// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoarseLevel.h"

#include "otbSARCoarseKernels.h"
#include "otbSARQuantile.h"

namespace otb::sar
{
namespace
{

Ring RingOfPatches(const Ring& ring)
{
  constexpr int side = CoarseLevel::PatchSide;
  const int guard = (ring.GuardRadius() + side / 2) / side;
  const int outer = std::max(guard + 1, (ring.OuterRadius() + side / 2) / side);
  return {2 * outer + 1, 2 * guard + 1};
}

/** Where the patches of each quadrant lie from the middle one, in a plane this wide. A large ring is thinned, so that
 * the cost does not grow with it. */
QuadrantOffsets OffsetsOf(const Ring& ring, Index width)
{
  const int outer = ring.OuterRadius();
  const int stride = outer / MostPatchesAcross + 1;
  QuadrantOffsets offsets;
  for (int down = outer; down >= 0; down -= stride)
  {
    for (int right = outer; right >= 0; right -= stride)
    {
      for (int quadrant = 0; quadrant < 4 && std::max(down, right) > ring.GuardRadius(); ++quadrant)
      {
        offsets[quadrant].push_back((quadrant < 2 ? -down : down) * width + (quadrant % 2 == 0 ? -right : right));
      }
    }
  }
  return offsets;
}

} // namespace

Index CoarseLevel::Margin(const Ring& ring)
{
  return PatchSide * (RingOfPatches(ring).OuterRadius() + 1) - 1;
}

void CoarseLevel::Compute(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image,
                          const Rect& area, const Threads& threads)
{
  m_TargetHeight = static_cast<int>(settings.targetHeight * StepsPerDecibel);
  const Ring ring = RingOfPatches(settings.ring);
  m_Levels.Reset(area.Cells(PatchSide));
  m_OwnLevels.Reset(m_Levels.rect.Padded(ring.OuterRadius()));
  m_OwnLevels.Fill(NoLevel);
  const Rect patches = m_OwnLevels.rect.Within(image.Cells(PatchSide));
  m_Decibels.Reset(patches.Pixels(PatchSide).Within(image));

  threads.ForEachRow(patches,
                     [&](const Rect& row)
                     {
                       const Rect pixels = row.Pixels(PatchSide).Within(image);
                       for (Index y = pixels.y; y < pixels.Bottom(); ++y)
                       {
                         ToFixedDecibels(amplitude.At(pixels.x, y), pixels.width, settings.reference,
                                         m_Decibels.At(pixels.x, y));
                       }
                       TruncatedMeans(m_Decibels, pixels, m_TargetHeight, m_OwnLevels.At(row.x, row.y));
                     });
  const QuadrantOffsets offsets = OffsetsOf(ring, m_OwnLevels.rect.width);
  threads.ForEachRow(
      m_Levels.rect, [&](const Rect& row)
      { GreatestQuadrantQuantiles(m_OwnLevels.At(row.x, row.y), row.width, offsets, m_Levels.At(row.x, row.y)); });
}

void CoarseLevel::Levels(const Rect& row, FixedDecibel* levels) const
{
  const FixedDecibel* patches = m_Levels.At(row.x / PatchSide, row.y / PatchSide);
  const Index head = std::min(PatchSide - row.x % PatchSide, row.width);
  std::fill_n(levels, head, *patches++);
  Index done = head;
  for (; done + PatchSide <= row.width; done += PatchSide)
  {
    std::fill_n(levels + done, PatchSide, *patches++);
  }
  if (done < row.width)
  {
    std::fill(levels + done, levels + row.width, *patches);
  }
}

float CoarseLevel::DepthUnder(float level, Index x, Index y, float deadBand, double share) const
{
  const Rect own = Rect{x, y, 1, 1}.Cells(PatchSide);
  const Rect near = own.Padded(1);
  if (std::isnan(level) || level - static_cast<float>(*m_OwnLevels.At(own.x, own.y)) * CoarseStep < deadBand)
  {
    return 0;
  }
  std::vector<FixedDecibel> levels;
  levels.reserve(near.Area());
  for (Index row = near.y; row < near.Bottom(); ++row)
  {
    std::remove_copy(m_OwnLevels.At(near.x, row), m_OwnLevels.At(near.Right(), row), std::back_inserter(levels),
                     NoLevel);
  }
  const float depth = level - static_cast<float>(Quantile(levels, share)) * CoarseStep;
  return depth < deadBand ? 0 : depth / StepsPerDecibel;
}

} // namespace otb::sar
