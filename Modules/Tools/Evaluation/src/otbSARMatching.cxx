// SPDX-License-Identifier: Apache-2.0
#include "otbSARMatching.h"

#include <deque>
#include <map>

namespace otb::sar
{
namespace
{

CPLRectObj BoundsOf(const OGREnvelope& envelope, double margin)
{
  return {envelope.MinX - margin, envelope.MinY - margin, envelope.MaxX + margin, envelope.MaxY + margin};
}

} // namespace

Matching::Matching(std::vector<Shapes::Shape> targets, double tolerance)
  : m_Targets(std::move(targets)),
    m_Tolerance(tolerance * (1 + 1e-9)),
    m_Tree(nullptr, CPLQuadTreeDestroy),
    m_Partners(m_Targets.size())
{
  std::vector<OGREnvelope> envelopes(m_Targets.size());
  OGREnvelope all;
  all.Merge(0, 0);
  for (std::size_t index = 0; index < m_Targets.size(); ++index)
  {
    m_Targets[index].geometry->getEnvelope(&envelopes[index]);
    all.Merge(envelopes[index]);
  }
  const CPLRectObj whole = BoundsOf(all, m_Tolerance + 1);
  m_Tree.reset(CPLQuadTreeCreate(&whole, nullptr));
  CPLQuadTreeSetMaxDepth(m_Tree.get(), 12);
  for (std::size_t index = 0; index < m_Targets.size(); ++index)
  {
    const CPLRectObj bounds = BoundsOf(envelopes[index], m_Tolerance);
    CPLQuadTreeInsertWithBounds(m_Tree.get(), &m_Targets[index], &bounds);
  }
}

void Matching::Add(Point detection, std::optional<double> frame)
{
  ++m_Detections;
  const CPLRectObj place{detection.x, detection.y, detection.x, detection.y};
  int count = 0;
  const std::unique_ptr<void*, decltype(&VSIFree)> near(CPLQuadTreeSearch(m_Tree.get(), &place, &count), VSIFree);
  const OGRPoint point(detection.x, detection.y);
  std::vector<std::size_t>& reach = m_Reaches.emplace_back();
  for (int index = 0; index < count; ++index)
  {
    if (const auto* target = static_cast<const Shapes::Shape*>(near.get()[index]);
        (!frame || target->frame == frame) && target->geometry->Distance(&point) <= m_Tolerance)
    {
      reach.push_back(target - m_Targets.data());
    }
  }

  // Looks for a chain of detections that can each move on to another target, and ends at a free one.
  std::map<std::size_t, std::optional<std::size_t>> reachedFrom;
  std::deque<std::size_t> pending;
  const auto visit = [&](const std::vector<std::size_t>& targets, std::optional<std::size_t> from)
  {
    std::copy_if(targets.begin(), targets.end(), std::back_inserter(pending),
                 [&](std::size_t target) { return reachedFrom.emplace(target, from).second; });
  };
  for (visit(reach, std::nullopt); !pending.empty(); pending.pop_front())
  {
    if (const auto partner = m_Partners[pending.front()])
    {
      visit(m_Reaches[*partner], pending.front());
      continue;
    }
    for (std::optional<std::size_t> target = pending.front(); target; target = reachedFrom[*target])
    {
      m_Partners[*target] = reachedFrom[*target] ? m_Partners[*reachedFrom[*target]] : m_Reaches.size() - 1;
    }
    ++m_Hits;
    return;
  }
  m_Reaches.pop_back();
}

} // namespace otb::sar
