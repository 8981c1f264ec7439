// SPDX-License-Identifier: Apache-2.0
#include "otbSARLocalContrast.h"

#include "otbSARContrastKernels.h"
#include "otbSARQuadrantSums.h"

#include <cmath>
#include <vector>

namespace otb::sar
{

Index LocalContrast::Margin(const Ring& ring)
{
  return ring.OuterRadius() + CoarseLevel::Margin(ring);
}

double LocalContrast::LevelVariance(const Ring& ring, double sampleVariance)
{
  // The greatest of four Gaussians has 0.49 of the variance of one.
  const double quadrant = std::pow(ring.OuterRadius() + 1, 2) - std::pow(ring.GuardRadius() + 1, 2);
  return 0.49 * sampleVariance / quadrant;
}

void LocalContrast::Prepare(const Settings& settings, const PlaneView<const float>& amplitude, const Rect& image,
                            const Rect& region, const Threads& threads, const Rect& coarseArea)
{
  m_Ring = settings.ring;
  m_Image = image;
  m_Region = region;
  m_Coarse.Compute(settings, amplitude, image, region.Padded(m_Ring.OuterRadius()).Joined(coarseArea).Within(image),
                   threads);
}

void LocalContrast::Visit(const Threads& threads, const RowVisitor& visitor) const
{
  // Narrow enough for the rolling table to stay in cache, wide enough for the ring's margin to be a small part.
  const Index width = std::clamp<Index>(Index{8} * m_Ring.window, 1024, 2048);
  threads.ForEachColumnBlock(m_Region, width, [&](const Rect& block) { VisitBlock(block, visitor); });
}

void LocalContrast::VisitBlock(const Rect& block, const RowVisitor& visitor) const
{
  const PlaneView<const FixedDecibel> decibels = m_Coarse.Decibels();
  QuadrantSums table(m_Ring, block.width);
  const Rect padded = block.Padded(m_Ring.OuterRadius());
  const std::vector<std::int32_t> nothing(padded.width);
  std::vector<std::int32_t> sums(padded.width);
  std::vector<std::int32_t> counts(padded.width);
  std::vector<FixedDecibel> coarseLevels(padded.width);
  std::vector<float> levels(block.width);
  std::vector<float> contrasts(block.width);
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    if (const Rect row = Rect{padded.x, y, padded.width, 1}.Within(m_Image); row.Area() > 0)
    {
      if (y == padded.y || y % CoarseLevel::PatchSide == 0)
      {
        m_Coarse.Levels(row, coarseLevels.data());
      }
      decibels.PrefetchBelow(row);
      CensorTargets(decibels.At(row.x, y), coarseLevels.data(), row.width, m_Coarse.TargetHeight(),
                    &sums[row.x - padded.x], &counts[row.x - padded.x]);
      table.PushRow(sums.data(), counts.data());
    }
    else
    {
      table.PushRow(nothing.data(), nothing.data());
    }
    if (const Index middle = y - m_Ring.OuterRadius(); middle >= block.y)
    {
      table.GreatestQuadrantMean(levels.data());
      LevelsToContrasts(decibels.At(block.x, middle), levels.data(), block.width, contrasts.data());
      visitor({block.x, middle, block.width, 1}, contrasts.data(), levels.data());
    }
  }
}

} // namespace otb::sar
