// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChannelBalance_h
#define otbSARChannelBalance_h

#include "otbSARFindings.h"
#include "otbSARScene.h"
#include "otbSARMoverChoices.h"

#include <vector>

namespace otb::sar
{

/** The two images of an along-track pair. A pixel that is not finite in either is left out. */
struct Channels
{
  PlaneView<const ComplexPixel> fore;
  PlaneView<const ComplexPixel> aft;
};

/** What makes the stationary clutter of the aft channel match that of the fore one; and how alike the two are.
 *
 * Phase and gain are measured on blocks of 8 x 8 pixels, in all of a small scene and in patches of a large one. At
 * each node of a grid, 64 pixels apart or more, a plane is fitted to the blocks within two nodes, with weights that
 * ignore movers and incoherent areas. Memory: at most 256 x 256 nodes, and 60 MB while they are fitted. */
class ChannelBalance
{
public:
  /** Throws Error if no pixel is usable, or if the two images are the same. */
  ChannelBalance(const SceneWith<Channels>& scene, Balancing balancing);

  /** For each pixel of a row, the aft channel is to be multiplied by gain exp(j phase). */
  void Corrections(const Rect& row, float* phase, float* gain) const;
  /** The geometric mean of the two channels' mean powers, after the corrections. */
  double Power() const
  {
    return m_Power;
  }

  /** The coherence of the median block. */
  double Coherence() const
  {
    return m_Coherence;
  }
  /** False if next to no part of the scene is coherent. */
  bool IsCoherent() const;
  /** Throws Error unless IsCoherent. */
  void RequireCoherence() const;

  Findings Describe() const;

  /** A plane of phase through a node, in radians and radians a pixel; and the ratio of the amplitudes there. */
  struct Node
  {
    float phase = 0;
    float slopeX = 0;
    float slopeY = 0;
    float gain = 1;
  };

private:
  Balancing m_Balancing;
  Index m_CellWidth;
  Index m_CellHeight;
  Plane<Node> m_Nodes;
  double m_Power = 1;
  double m_Coherence = 0;
  double m_BestCoherence = 0;
  std::string m_Description;
};

} // namespace otb::sar

#endif
