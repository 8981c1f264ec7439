// SPDX-License-Identifier: Apache-2.0
#include "otbSARRepeatedObjects.h"

#include "otbSARMeasurement.h"

#include <cmath>
#include <map>

namespace otb::sar
{

RepeatedObjects::RepeatedObjects(Bursts bursts, Index merge)
  : m_Bursts(std::move(bursts)), m_Slack(std::max<Index>(merge, 3))
{
}

bool RepeatedObjects::Hold(const Blob& blob)
{
  if (m_Bursts.All().size() == 1)
  {
    return false;
  }
  Rect bounds{blob.Outline()[0][0], blob.Outline()[0][1], 1, 1};
  for (const auto& [x, y] : blob.Outline())
  {
    bounds = bounds.Joined({x, y, 1, 1});
  }
  if (!m_Bursts.AreRepeated(static_cast<double>(bounds.y), static_cast<double>(bounds.Bottom())))
  {
    return false;
  }
  const double row = blob.GetMoments().centroid[1] + 0.5;
  m_Views.push_back({blob, m_Bursts.IndexAt(row), bounds.Moved(0, -std::lround(m_Bursts.ShiftAt(row)))});
  return true;
}

std::shared_ptr<OGRGeometry> RepeatedObjects::OutlineOf(const View& view) const
{
  std::vector<Point> pixels;
  for (const auto& [x, y] : view.blob.Outline())
  {
    pixels.push_back({static_cast<double>(x), static_cast<double>(y) - m_Bursts.All()[view.burst].shift});
  }
  return PolygonOf(pixels);
}

std::vector<Blob> RepeatedObjects::Distinct()
{
  constexpr Index cellSide = 64;
  std::stable_sort(m_Views.begin(), m_Views.end(),
                   [](const View& a, const View& b)
                   { return std::pair(a.blob.Area(), a.blob.Score()) > std::pair(b.blob.Area(), b.blob.Score()); });
  std::map<Blob::Pixel, std::vector<const View*>> keptInCell;
  const auto cellsOf = [&](const Rect& rect)
  {
    const Rect cells = Rect::Between(std::max<Index>(rect.x, 0), std::max<Index>(rect.y, 0),
                                     std::max<Index>(rect.Right(), 1), std::max<Index>(rect.Bottom(), 1))
                           .Cells(cellSide);
    std::vector<std::vector<const View*>*> lists;
    for (Index index = 0; index < cells.Area(); ++index)
    {
      lists.push_back(&keptInCell[{cells.Nth(index).x, cells.Nth(index).y}]);
    }
    return lists;
  };
  std::vector<Blob> distinct;
  for (const View& view : m_Views)
  {
    const Rect reach = view.bounds.Padded(m_Slack);
    const auto isSame = [&](const View* kept)
    {
      return kept->burst != view.burst && kept->blob.Attributes().Kind() == view.blob.Attributes().Kind() &&
             kept->bounds.Within(reach).Area() > 0 &&
             OutlineOf(*kept)->Distance(OutlineOf(view).get()) <= static_cast<double>(m_Slack + 1);
    };
    const auto lists = cellsOf(reach);
    if (std::none_of(lists.begin(), lists.end(),
                     [&](const auto* kept) { return std::any_of(kept->begin(), kept->end(), isSame); }))
    {
      std::for_each(lists.begin(), lists.end(), [&](auto* kept) { kept->push_back(&view); });
      distinct.push_back(view.blob);
    }
  }
  return distinct;
}

} // namespace otb::sar
