// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMatching_h
#define otbSARMatching_h

#include "otbSARShapes.h"

#include <cpl_quad_tree.h>

namespace otb::sar
{

/** Pairs detections with true targets, one to one, so that as many as possible are paired. */
class Matching
{
public:
  /** A detection may be paired with a target that lies within `tolerance` of it. */
  Matching(std::vector<Shapes::Shape> targets, double tolerance);

  /** With a frame, only the targets of that frame count. */
  void Add(Point detection, std::optional<double> frame = std::nullopt);

  Index Hits() const
  {
    return m_Hits;
  }
  Index Detections() const
  {
    return m_Detections;
  }

private:
  std::vector<Shapes::Shape> m_Targets;
  double m_Tolerance;
  std::unique_ptr<CPLQuadTree, decltype(&CPLQuadTreeDestroy)> m_Tree;
  /** For each detection that is paired, the targets within reach; and for each target, its detection. */
  std::vector<std::vector<std::size_t>> m_Reaches;
  std::vector<std::optional<std::size_t>> m_Partners;
  Index m_Hits = 0;
  Index m_Detections = 0;
};

} // namespace otb::sar

#endif
