// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLocalBodies_h
#define otbSARLocalBodies_h

#include "otbSARMatrices.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** The DarkBody of an overview's values around each block of 32 x 32 cells: that of the block and its neighbours. */
class LocalBodies
{
public:
  static constexpr int BlockSide = 32;

  /** Only the cells under `flags` count. A block with too few of them has NaN. */
  LocalBodies(const cv::Mat1f& values, const cv::Mat1b& flags, const Threads& threads);

  float LevelAt(int x, int y) const
  {
    return m_Levels(y / BlockSide, x / BlockSide);
  }
  float SpreadAt(int x, int y) const
  {
    return m_Spreads(y / BlockSide, x / BlockSide);
  }

private:
  cv::Mat1f m_Levels;
  cv::Mat1f m_Spreads;
};

/** 255 where test(x, y) holds. */
template <class TTest>
cv::Mat1b Where(cv::Size size, const TTest& test)
{
  cv::Mat1b flags(size);
  for (int y = 0; y < size.height; ++y)
  {
    for (int x = 0; x < size.width; ++x)
    {
      flags(y, x) = test(x, y) ? 255 : 0;
    }
  }
  return flags;
}

} // namespace otb::sar

#endif
