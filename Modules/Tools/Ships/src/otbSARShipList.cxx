// SPDX-License-Identifier: Apache-2.0
#include "otbSARShipList.h"

#include "otbSARError.h"
#include "otbSARShipScale.h"
#include "otbSARSignature.h"

#include <boost/algorithm/string/join.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <map>
#include <numeric>
#include <set>

namespace otb::sar
{
namespace
{

/** A place that is the same in each burst and each swath that shows it. */
Vector3 PositionOf(Point pixel, const GroundModel& ground)
{
  if (ground.IsPlaced())
  {
    return EarthCentred({ground.ToLonLat(pixel)});
  }
  const Point size = ShipScale(ground).pixel;
  return {std::array{pixel.x * size.x, ground.GetBursts().GroundRowOf(pixel.y) * size.y, 0.0}.data()};
}

/** Numbered places, to be found by their distance. */
class Places
{
public:
  void Add(const Vector3& position, std::size_t number)
  {
    m_Tree.insert({PointOf(position), number});
  }

  /** The nearest few, the nearest first, each with its distance. */
  std::multimap<double, std::size_t> Near(const Vector3& position) const
  {
    std::vector<Item> items;
    m_Tree.query(boost::geometry::index::nearest(PointOf(position), 8), std::back_inserter(items));
    std::multimap<double, std::size_t> found;
    for (const auto& [point, number] : items)
    {
      found.emplace(boost::geometry::distance(point, PointOf(position)), number);
    }
    return found;
  }

private:
  using Point3 = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
  using Item = std::pair<Point3, std::size_t>;

  static Point3 PointOf(const Vector3& position)
  {
    return {position[0], position[1], position[2]};
  }

  boost::geometry::index::rtree<Item, boost::geometry::index::quadratic<16>> m_Tree;
};

} // namespace

void ShipList::AddSwath(const std::string& name, const GroundModel& ground, std::vector<Candidate> candidates)
{
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.hull.centroid.y < b.hull.centroid.y; });
  for (Candidate& candidate : candidates)
  {
    m_Entries.push_back({std::move(candidate), m_Swaths.size()});
  }
  m_Swaths.push_back({name, ground});
}

void ShipList::Finish()
{
  DropRepeats();
  std::array<Index, 2> counts{};
  std::for_each(m_Entries.begin(), m_Entries.end(),
                [&](Entry& entry) { entry.id = ++counts[entry.candidate.IsShip() ? 0 : 1]; });
  FindSources();
}

void ShipList::DropRepeats()
{
  // In metres. A ship sails 40 m between two bursts, and its speed in range shifts it differently in each swath.
  constexpr double slack = 60;
  const auto viewOf = [&](const Entry& entry) {
    return std::pair{entry.swath, GroundOf(entry).GetBursts().IndexAt(entry.candidate.hull.centroid.y)};
  };
  if (std::all_of(m_Entries.begin(), m_Entries.end(),
                  [&](const Entry& entry) { return viewOf(entry) == viewOf(m_Entries[0]); }))
  {
    return;
  }
  std::vector<std::size_t> order(m_Entries.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b)
                   { return m_Entries[a].candidate.energy > m_Entries[b].candidate.energy; });
  Places kept;
  // An object is in each view once, so two neighbours do not both pass for its repeat.
  std::map<std::size_t, std::set<std::pair<std::size_t, std::size_t>>> viewsOf;
  for (const std::size_t index : order)
  {
    Entry& entry = m_Entries[index];
    const GroundModel& ground = GroundOf(entry);
    const Vector3 position = PositionOf(entry.candidate.hull.centroid, ground);
    const std::multimap<double, std::size_t> near = kept.Near(position);
    // The nearest that this view has not shown yet, and that has at least so many times the energy.
    const auto nearestUnseen = [&](double slacks, double leastRatio)
    {
      const auto fits = [&](const auto& found)
      {
        const Entry& other = m_Entries[found.second];
        return (ground.IsPlaced() || other.swath == entry.swath) && other.candidate.reason == entry.candidate.reason &&
               viewsOf[found.second].count(viewOf(entry)) == 0 &&
               other.candidate.energy >= leastRatio * entry.candidate.energy &&
               found.first < other.candidate.hull.length / 2 + slacks * (ground.KnowsMetres() ? slack : 4);
      };
      return std::find_if(near.begin(), near.end(), fits);
    };
    if (const auto same = nearestUnseen(1, 0); same != near.end())
    {
      viewsOf[same->second].insert(viewOf(entry));
      continue;
    }
    // Of a ship just beyond its edge, a burst shows the sidelobes alone.
    if (const auto source = nearestUnseen(6, 33); source != near.end() && entry.candidate.IsShip())
    {
      const Entry& ship = m_Entries[source->second];
      const Point centre = ship.candidate.hull.centroid;
      entry.candidate.reason = Reason::Sidelobe;
      entry.candidate.source = ship.swath == entry.swath ? centre : ground.ToPixel(GroundOf(ship).ToLonLat(centre));
    }
    viewsOf[index].insert(viewOf(entry));
    kept.Add(position, index);
  }
  std::vector<Entry> distinct;
  std::for_each(viewsOf.begin(), viewsOf.end(),
                [&](const auto& each) { distinct.push_back(std::move(m_Entries[each.first])); });
  m_Repeats = static_cast<Index>(m_Entries.size() - distinct.size());
  m_Entries = std::move(distinct);
}

void ShipList::FindSources()
{
  Places ships;
  for (std::size_t index = 0; index < m_Entries.size(); ++index)
  {
    if (const Entry& entry = m_Entries[index]; entry.candidate.IsShip())
    {
      ships.Add(PositionOf(entry.candidate.hull.centroid, GroundOf(entry)), index);
    }
  }
  for (Entry& entry : m_Entries)
  {
    if (const std::optional<Point>& source = entry.candidate.source; source && !entry.candidate.isSourceLand)
    {
      const std::multimap<double, std::size_t> near = ships.Near(PositionOf(*source, GroundOf(entry)));
      const auto ship = std::find_if(near.begin(), near.end(),
                                     [&](const auto& found)
                                     { return found.first < m_Entries[found.second].candidate.hull.length / 2 + 50; });
      entry.sourceId = ship != near.end() ? m_Entries[ship->second].id : 0;
    }
  }
}

std::vector<ObjectField> ShipList::Fields(bool ofShips)
{
  using Type = ObjectField::Type;
  std::vector<ObjectField> fields{{"score"},
                                  {"peak"},
                                  {"rcs_db", Type::Real, 2},
                                  {"rcs_x_db", Type::Real, 2},
                                  {"time", Type::Words},
                                  {"swath", Type::Words}};
  if (!ofShips)
  {
    fields.insert(fields.end(), {{"reason", Type::Words},
                                 {"source", Type::Words},
                                 {"source_id", Type::Whole},
                                 {"source_col", Type::Real, 1},
                                 {"source_row", Type::Real, 1}});
  }
  return fields;
}

std::vector<FieldValue> ShipList::ValuesOf(const Entry& entry) const
{
  const Candidate& each = entry.candidate;
  std::vector<FieldValue> values{AsWritten(each.score), AsWritten(each.peak), each.crossSections[0],
                                 each.crossSections[1], UtcText(each.time),   m_Swaths[entry.swath].name};
  if (!each.IsShip())
  {
    const Point source = each.source.value_or(Nowhere);
    const char* kind = entry.sourceId > 0 ? "ship" : (each.isSourceLand ? "land" : "other");
    values.insert(values.end(), {std::string(NameOf(each.reason)), std::string(each.source ? kind : ""),
                                 entry.sourceId > 0 ? static_cast<double>(entry.sourceId) : Candidate::Unknown,
                                 source.x - 0.5, source.y - 0.5});
  }
  return values;
}

Index ShipList::Ships() const
{
  return std::count_if(m_Entries.begin(), m_Entries.end(), [](const Entry& entry) { return entry.candidate.IsShip(); });
}

std::string ShipList::Summary() const
{
  std::map<Reason, Index> counts;
  std::for_each(m_Entries.begin(), m_Entries.end(), [&](const Entry& entry) { ++counts[entry.candidate.reason]; });
  counts.erase(Reason::None);
  std::vector<std::string> reasons(counts.size());
  std::transform(counts.begin(), counts.end(), reasons.begin(),
                 [](const auto& count) { return Text(NameOf(count.first), " ", count.second); });
  return Text(Ships(), " ships, and ", static_cast<Index>(m_Entries.size()) - Ships(), " objects set aside",
              reasons.empty() ? "" : " (" + boost::join(reasons, ", ") + ")", ".",
              m_Repeats > 0 ? Text(" ", m_Repeats, " repeats in the overlaps of bursts and swaths are not counted.")
                            : "");
}

} // namespace otb::sar
