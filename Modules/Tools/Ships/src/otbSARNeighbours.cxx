// SPDX-License-Identifier: Apache-2.0
#include "otbSARNeighbours.h"

#include <cmath>

namespace otb::sar
{
namespace
{

CPLRectObj EnvelopeOf(const Rect& rect)
{
  return {static_cast<double>(rect.x), static_cast<double>(rect.y), static_cast<double>(rect.Right()),
          static_cast<double>(rect.Bottom())};
}

} // namespace

Rect BoundsOf(const Measurement& hull)
{
  const auto pixelOf = [](Point point) { return Rect{std::lround(point.x - 0.5), std::lround(point.y - 0.5), 1, 1}; };
  Rect bounds = pixelOf(hull.centroid);
  std::for_each(hull.corners.begin(), hull.corners.end(),
                [&](Point corner) { bounds = bounds.Joined(pixelOf(corner)); });
  return bounds;
}

Neighbours::Neighbours(const std::vector<Candidate>& candidates) : m_Candidates(candidates)
{
  Rect all{0, 0, 1, 1};
  std::for_each(candidates.begin(), candidates.end(),
                [&](const Candidate& each) { all = all.Joined(BoundsOf(each.hull)); });
  const CPLRectObj whole = EnvelopeOf(all);
  m_Tree.reset(CPLQuadTreeCreate(&whole, nullptr));
  for (const Candidate& candidate : candidates)
  {
    const CPLRectObj bounds = EnvelopeOf(BoundsOf(candidate.hull));
    CPLQuadTreeInsertWithBounds(m_Tree.get(), const_cast<Candidate*>(&candidate), &bounds);
  }
}

std::vector<std::size_t> Neighbours::In(const Rect& rect) const
{
  const CPLRectObj area = EnvelopeOf(rect);
  int count = 0;
  const std::unique_ptr<void*, decltype(&VSIFree)> found(CPLQuadTreeSearch(m_Tree.get(), &area, &count), VSIFree);
  std::vector<std::size_t> indices(count);
  std::transform(found.get(), found.get() + count, indices.begin(),
                 [&](void* each) { return static_cast<const Candidate*>(each) - m_Candidates.data(); });
  std::sort(indices.begin(), indices.end());
  return indices;
}

} // namespace otb::sar
