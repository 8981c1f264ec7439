// SPDX-License-Identifier: Apache-2.0
#include "otbSARLookupGrid.h"

namespace otb::sar
{
namespace
{

/** `items` are sorted by `place`. */
template <class TItem, class TPlace, class TValue>
double Interpolated(const std::vector<TItem>& items, double at, const TPlace& place, const TValue& value)
{
  const auto next =
      std::partition_point(items.begin(), items.end(), [&](const TItem& item) { return place(item) <= at; });
  if (next == items.begin() || next == items.end())
  {
    return value(next == items.begin() ? items.front() : items.back());
  }
  const double share = (at - place(next[-1])) / (place(*next) - place(next[-1]));
  return (1 - share) * value(next[-1]) + share * value(*next);
}

} // namespace

LookupGrid::LookupGrid(std::vector<Node> nodes)
{
  // A row of nodes that was derived from times slants a little.
  constexpr double slant = 2;
  std::sort(nodes.begin(), nodes.end(), [](const Node& a, const Node& b) { return a.pixel.y < b.pixel.y; });
  for (const Node& node : nodes)
  {
    if (m_Rows.empty() || node.pixel.y > m_Rows.back()[0].pixel.y + slant)
    {
      m_Rows.emplace_back();
    }
    m_Rows.back().push_back(node);
  }
  for (std::vector<Node>& row : m_Rows)
  {
    std::sort(row.begin(), row.end(), [](const Node& a, const Node& b) { return a.pixel.x < b.pixel.x; });
  }
}

double LookupGrid::operator()(Point pixel) const
{
  const auto alongRow = [&](const std::vector<Node>& row)
  {
    return Interpolated(
        row, pixel.x, [](const Node& node) { return node.pixel.x; }, std::mem_fn(&Node::value));
  };
  const auto placeOf = [](const std::vector<Node>& row) { return row[0].pixel.y; };
  return m_Rows.empty() ? 0 : Interpolated(m_Rows, pixel.y, placeOf, alongRow);
}

} // namespace otb::sar
