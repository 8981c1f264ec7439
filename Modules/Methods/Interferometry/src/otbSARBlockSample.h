// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBlockSample_h
#define otbSARBlockSample_h

#include "otbSARChannelBalance.h"

#include <array>

namespace otb::sar
{

/** The interferogram of a pair on small blocks, gathered by the cell of a grid that each lies in. */
struct BlockSample
{
  static constexpr Index BlockSide = 8;

  struct Block
  {
    float x;
    float y;
    float phase;
    /** The logarithm of the fore amplitude over the aft one. */
    float logGain;
    float coherence;
    float weight;
    /** The rise of the phase from the block on its left and from the one above, and the weights of those rises. */
    std::array<float, 2> rises{};
    std::array<float, 2> riseWeights{};
  };

  struct Cell
  {
    std::vector<Block> blocks;
    /** Sums of each block's complex coherence times the conjugate of those two neighbours'. */
    std::array<std::complex<double>, 2> stepSums{};
    Index steps = 0;
    Index pixels = 0;
    double forePower = 0;
    double aftPower = 0;
    bool differs = false;
  };

  /** The sides of a cell are multiples of BlockSide. */
  BlockSample(const SceneWith<Channels>& scene, Index cellWidth, Index cellHeight);

  std::vector<Cell> cells;
  Rect grid;
};

} // namespace otb::sar

#endif
