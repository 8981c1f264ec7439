// SPDX-License-Identifier: Apache-2.0
#include "otbSARGridMapping.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

// In pixels: how far beyond the image places are asked for, and the finest lattice.
constexpr Index Overhang = 128;
constexpr Index LeastSpacing = 32;
constexpr Index MostIntervals = 128;

/** Empty if nothing places the images on one another. */
PointMapping ExactMapping(const GroundModel& from, const GroundModel& to)
{
  const Georeferencing& first = from.Source();
  const Georeferencing& second = to.Source();
  if (!first.transform.IsIdentity() && !second.transform.IsIdentity() &&
      (first.crs == second.crs || first.crs.empty() || second.crs.empty()))
  {
    return [toMap = first.transform, toImage = second.transform.Inverse()](Point place)
    { return toImage(toMap(place)); };
  }
  if (from.IsPlaced() && to.IsPlaced())
  {
    return [&](Point place) { return to.ToPixel(from.ToLonLat(place)); };
  }
  return {};
}

} // namespace

Rect PointLattice::NodeBefore(Point place) const
{
  const auto before = [](double steps, Index count)
  { return static_cast<Index>(std::clamp(steps, 0.0, static_cast<double>(count - 1))); };
  return {before((place.x - origin.x) / spacing.x, nodes.width), before((place.y - origin.y) / spacing.y, nodes.height),
          1, 1};
}

Point PointLattice::At(Point place) const
{
  const Rect node = NodeBefore(place);
  const Point corner = PlaceOf(node);
  const Index right = std::min(node.x + 1, nodes.width - 1);
  const Index below = std::min(node.y + 1, nodes.height - 1);
  const double across = std::max((place.x - corner.x) / spacing.x, 0.0);
  return Between(Between(ValueOf(node.x, node.y), ValueOf(right, node.y), across),
                 Between(ValueOf(node.x, below), ValueOf(right, below), across),
                 std::max((place.y - corner.y) / spacing.y, 0.0));
}

GridMapping::GridMapping(const GroundModel& from, const GroundModel& to)
{
  if (from.GetBursts().All().size() > 1 || to.GetBursts().All().size() > 1)
  {
    throw Error("An image is a stack of TOPS bursts, which no smooth field of shifts can align. Join them first with "
                "otbcli_SARDeburst, or use GRD products.");
  }
  PointMapping exact = ExactMapping(from, to);
  if (!exact)
  {
    m_UsesGeoreferencing = false;
    exact = [](Point place) { return place; };
  }
  const Rect area = from.Image().Padded(Overhang);
  const Index spacing = std::max(LeastSpacing, DivideRoundingUp(std::max(area.width, area.height), MostIntervals));
  m_Places.origin = {-Overhang, -Overhang};
  m_Places.spacing = {static_cast<double>(spacing), static_cast<double>(spacing)};
  m_Places.nodes = {0, 0, area.width / spacing + 2, area.height / spacing + 2};
  for (Index index = 0; index < m_Places.nodes.Area(); ++index)
  {
    m_Places.values.push_back(exact(m_Places.PlaceOf(m_Places.nodes.Nth(index))));
  }
  if (BoundsOf(from.Image()).Within(to.Image()).Area() == 0)
  {
    throw Error("The images do not overlap. Give images of the same ground.");
  }
}

Rect GridMapping::BoundsOf(const Rect& rect) const
{
  constexpr double farthest = 1e9;
  std::optional<Rect> bounds;
  for (const Point each : Lattice(rect, 16))
  {
    if (const Point place = (*this)(each); std::abs(place.x) < farthest && std::abs(place.y) < farthest)
    {
      const Rect around = Rect{std::lround(place.x), std::lround(place.y), 0, 0}.Padded(4);
      bounds = around.Joined(bounds.value_or(Rect()));
    }
  }
  return bounds.value_or(Rect());
}

} // namespace otb::sar
