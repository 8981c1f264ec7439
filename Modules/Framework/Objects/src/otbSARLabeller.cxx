// SPDX-License-Identifier: Apache-2.0
#include "otbSARLabeller.h"

#include <limits>

namespace otb::sar
{

Labeller::Labeller(Index width, Index gap, Receiver receiver, bool keepsSpans)
  : m_Reach(gap + 1), m_Receiver(std::move(receiver)), m_KeepsSpans(keepsSpans), m_Columns(width)
{
}

void Labeller::Add(const Run& run)
{
  if (run.row != m_Row)
  {
    m_Row = run.row;
    CloseAbove(run.row - m_Reach);
  }

  std::shared_ptr<Group> joined;
  const Index last = std::min(run.last + m_Reach, static_cast<Index>(m_Columns.size()) - 1);
  for (Index x = std::max<Index>(run.first - m_Reach, 0); x <= last; ++x)
  {
    std::shared_ptr<Group>& group = m_Columns[x].group;
    if (!group || m_Columns[x].row < run.row - m_Reach)
    {
      continue;
    }
    while (group->parent)
    {
      group = group->parent;
    }
    if (!joined)
    {
      joined = group;
    }
    else if (group != joined)
    {
      // The larger takes the smaller, which keeps the chains short.
      std::shared_ptr<Group> taken = group;
      if (taken->blob->Area() > joined->blob->Area())
      {
        std::swap(taken, joined);
      }
      joined->blob->Add(*taken->blob);
      taken->blob.reset();
      taken->parent = joined;
    }
  }

  if (joined)
  {
    joined->blob->Add(run);
  }
  else
  {
    joined = m_Open.emplace_back(std::make_shared<Group>(Group{Blob(run, m_KeepsSpans), nullptr}));
  }
  std::fill(&m_Columns[run.first], &m_Columns[run.last] + 1, Latest{run.row, joined});
}

void Labeller::Finish()
{
  CloseAbove(std::numeric_limits<Index>::max());
}

void Labeller::CloseAbove(Index row)
{
  for (const auto& group : m_Open)
  {
    if (group->blob && group->blob->LastRow() < row)
    {
      m_Receiver(*group->blob);
      group->blob.reset();
    }
  }
  m_Open.erase(std::remove_if(m_Open.begin(), m_Open.end(), [](const auto& group) { return !group->blob; }),
               m_Open.end());
}

} // namespace otb::sar
