// SPDX-License-Identifier: Apache-2.0
#include "otbSARLocalBodies.h"

namespace otb::sar
{

LocalBodies::LocalBodies(const cv::Mat1f& values, const cv::Mat1b& flags, const Threads& threads)
  : m_Levels((values.rows + BlockSide - 1) / BlockSide, (values.cols + BlockSide - 1) / BlockSide, LeftOut),
    m_Spreads(m_Levels.clone())
{
  constexpr std::size_t fewestCells = 20;
  // A large image has more blocks, so each gets less time.
  const int sampleSize = m_Levels.total() > 400 ? 400 : 2500;
  const auto fitRow = [&](Index row)
  {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < m_Levels.cols; ++x)
    {
      const cv::Rect area = Padded({x * BlockSide, y * BlockSide, BlockSide, BlockSide}, BlockSide, values.size());
      if (std::vector<float> sample = SampleOf(values(area), flags(area), sampleSize); sample.size() >= fewestCells)
      {
        const DarkBody body(std::move(sample));
        m_Levels(y, x) = body.level;
        m_Spreads(y, x) = body.spread;
      }
    }
  };
  threads.ForEach(m_Levels.rows, fitRow);
}

} // namespace otb::sar
