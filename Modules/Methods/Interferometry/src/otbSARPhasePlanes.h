// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPhasePlanes_h
#define otbSARPhasePlanes_h

// Robust fits of the phase and the gain between two channels.
#include "otbSARBlockSample.h"
#include "otbSARChannelBalance.h"

#include <cmath>
#include <optional>

namespace otb::sar
{

using Node = ChannelBalance::Node;
using Block = BlockSample::Block;

inline float Wrapped(float phase)
{
  constexpr auto turn = static_cast<float>(2 * M_PI);
  return phase - turn * static_cast<float>(static_cast<int>(phase / turn + std::copysign(0.5F, phase)));
}

/** Planes through the blocks, whose places count from the node. `ridge` holds the slopes back. */
Node FitPlanes(const std::vector<Block>& blocks, Node node, double ridge);

/** From the four by four cells around a corner of the grid. Nothing if they have no block. */
std::optional<Node> FitNode(const BlockSample& sample, const Rect& place, Index cellWidth, Index cellHeight);

/** A node without blocks takes the planes of a neighbour. */
void FillGaps(std::vector<std::optional<Node>>& nodes, Index width);

} // namespace otb::sar

#endif
