// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARNeighbours_h
#define otbSARNeighbours_h

#include "otbSARCandidate.h"

#include <cpl_quad_tree.h>

namespace otb::sar
{

/** The pixels that a hull touches. */
Rect BoundsOf(const Measurement& hull);

/** Finds the candidates near a place. Their hulls must not change while it lives. */
class Neighbours
{
public:
  explicit Neighbours(const std::vector<Candidate>& candidates);

  /** The indices of those whose bounds meet a rectangle, in order. */
  std::vector<std::size_t> In(const Rect& rect) const;

private:
  const std::vector<Candidate>& m_Candidates;
  std::unique_ptr<CPLQuadTree, decltype(&CPLQuadTreeDestroy)> m_Tree{nullptr, CPLQuadTreeDestroy};
};

} // namespace otb::sar

#endif
