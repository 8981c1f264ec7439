// SPDX-License-Identifier: Apache-2.0
#include "otbSARSeeds.h"

#include "otbSARLocalBodies.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

BrightPatches::BrightPatches(const Overview& overview, const Land& land, const ShipScale& scale, const Ring& ring,
                             double pfa, const Threads& threads)
  : m_BlockSide(LocalBodies::BlockSide * overview.step), m_Sea(overview.image.Cells(m_BlockSide))
{
  m_Sea.Fill(LeftOut);
  if (!overview.ceiling && scale.LongestInPixels() <= 1.5 * ring.guard)
  {
    return;
  }
  const cv::Mat1f firsts = MatrixOf<float>(overview.firsts);
  const auto isSea = [&](int x, int y)
  { return !std::isnan(firsts(y, x)) && !land.Covers(x * overview.step, y * overview.step); };
  const cv::Mat1b water = Where(firsts.size(), isSea);
  const LocalBodies sea(firsts, water, threads);
  const double deviate = NormalThreshold(pfa);
  for (int y = 0; y < firsts.rows; ++y)
  {
    for (int x = 0; x < firsts.cols; ++x)
    {
      const float level = *m_Sea.At(x / LocalBodies::BlockSide, y / LocalBodies::BlockSide) = sea.LevelAt(x, y);
      const float spread = std::max(sea.SpreadAt(x, y), level / 100);
      const float peak = *overview.peaks.At(x, y);
      if (water(y, x) == 0 || !(peak > (overview.ceiling ? *overview.ceiling / 2 : 2 * level)))
      {
        continue;
      }
      // Clipping cuts the tail of a picture. Other clutter is taken to be log-normal, which is on the safe side.
      const double height =
          overview.ceiling ? (peak - level) / spread + 1 : std::log(peak / level) * level / spread - 1;
      if (height > deviate)
      {
        const Rect pixel = overview.PeakPixel({x, y, 1, 1});
        const double score = std::min(-LogNormalTail(std::min(height, 100.0)) / M_LN10, 100.0);
        m_Seeds[pixel.y].push_back(
            {static_cast<std::int32_t>(pixel.x), static_cast<float>(score), /*isDetection=*/false});
      }
    }
  }
}

float BrightPatches::SeaAt(Index x, Index y) const
{
  return *m_Sea.At(x / m_BlockSide, y / m_BlockSide);
}

} // namespace otb::sar
