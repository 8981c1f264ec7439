// SPDX-License-Identifier: Apache-2.0
#include "otbSARLocalContrast.h"

#include "otbSARContrastKernels.h"
#include "otbSARQuadrantSums.h"
#include "otbSARScores.h"
#include "otbSARVectorised.h"

#include <cmath>
#include <vector>

namespace otb::sar
{
namespace
{

void MarkAsClutter(const FixedDecibel* decibels, const Rect& row, const LocalContrast::Screen& screen)
{
  ForEachLane(row.width, [decibels, mask = screen.mask.At(row.x, row.y)](Index i)
              { mask[i] = decibels[i] == FixedLeftOut ? MaskNoData : MaskClutter; });
  if (screen.score.data != nullptr)
  {
    ForEachLane(row.width, [decibels, score = screen.score.At(row.x, row.y)](Index i)
                { score[i] = decibels[i] == FixedLeftOut ? ScoreNoData : 0; });
  }
}

} // namespace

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
  Visit(threads, {0, {}, {}, [](Index /*y*/) { return true; }}, visitor);
}

void LocalContrast::Visit(const Threads& threads, const Screen& screen, const RowVisitor& visitor) const
{
  // Narrow enough for the rolling table to stay in cache, wide enough for the ring's margin to be a small part.
  const Index width = std::clamp<Index>(Index{8} * m_Ring.window, 1024, 2048);
  threads.ForEachColumnBlock(m_Region, width, [&](const Rect& block) { VisitBlock(block, screen, visitor); });
}

void LocalContrast::VisitBlock(const Rect& block, const Screen& screen, const RowVisitor& visitor) const
{
  const PlaneView<const FixedDecibel> decibels = m_Coarse.Decibels();
  QuadrantSums table;
  table.Reset(m_Ring, block.width);
  const Rect padded = block.Padded(m_Ring.OuterRadius());
  const std::vector<FixedDecibel> nothing(padded.width, FixedLeftOut);
  std::vector<FixedDecibel> samples = nothing;
  std::vector<FixedDecibel> coarseLevels(padded.width);
  std::vector<float> levels(block.width);
  std::vector<float> contrasts(block.width);
  std::vector<QuadrantSums::Span> spans;
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    const Rect row = Rect{padded.x, y, padded.width, 1}.Within(m_Image);
    if (row.Area() > 0)
    {
      if (y == padded.y || y % CoarseLevel::PatchSide == 0)
      {
        m_Coarse.Levels(row, coarseLevels.data());
      }
      decibels.PrefetchBelow(row);
      CensorTargets(decibels.At(row.x, y), coarseLevels.data(), row.width, m_Coarse.TargetHeight(),
                    &samples[row.x - padded.x]);
    }
    table.PushRow(row.Area() > 0 ? samples.data() : nothing.data());
    const Index middle = y - m_Ring.OuterRadius();
    if (middle < block.y)
    {
      continue;
    }
    const FixedDecibel* own = decibels.At(block.x, middle);
    if (screen.wantsRow(middle))
    {
      spans = {{0, block.width}};
    }
    else
    {
      MarkAsClutter(own, {block.x, middle, block.width, 1}, screen);
      table.FindHighValues(own, screen.height * StepsPerDecibel, spans);
    }
    for (const auto& [first, last] : spans)
    {
      table.GreatestQuadrantMean({first, last}, levels.data());
      LevelsToContrasts(own + first, &levels[first], last - first, contrasts.data());
      visitor({block.x + first, middle, last - first, 1}, contrasts.data(), &levels[first]);
    }
  }
}

} // namespace otb::sar
