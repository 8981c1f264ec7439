// SPDX-License-Identifier: Apache-2.0
#include "otbSARLandOnImage.h"

#include <cmath>

namespace otb::sar
{

std::optional<LandOnImage> LandOnImage::Of(const GroundModel& ground, double detail)
{
  const GroundModel whole = ground.Deburst();
  const Rect& image = whole.Image();
  const Index spacing = std::max<Index>(64, std::max(image.width, image.height) / 200);
  LandOnImage land;
  land.m_Spacing = static_cast<double>(spacing);
  land.m_Nodes = {0, 0, image.width / spacing + 2, image.height / spacing + 2};
  for (Index index = 0; index < land.m_Nodes.Area(); ++index)
  {
    const Rect node = land.m_Nodes.Nth(index).Pixels(spacing);
    land.m_Places.push_back(whole.ToLonLat({static_cast<double>(node.x), static_cast<double>(node.y)}));
  }
  std::vector<Point> places;
  std::copy_if(land.m_Places.begin(), land.m_Places.end(), std::back_inserter(places),
               [](Point place) { return IsFinite(place) && std::abs(place.y) <= 90; });
  const double cell = std::max(detail * std::sqrt(std::abs(whole.AxesAt(Lattice(image, 2)[4]).Area())), 20.0);
  std::optional<WorldLand> world =
      places.empty() ? std::nullopt
                     : WorldLand::Around(places, {/*margin=*/1000, cell, /*mostCells=*/3000, /*areLakesLand=*/false});
  if (!world)
  {
    return std::nullopt;
  }
  land.m_HasLand = std::count(world->flags.begin(), world->flags.end(), 0) < world->cells.Area();
  std::transform(land.m_Places.begin(), land.m_Places.end(), land.m_Places.begin(),
                 [&](Point place) { return world->ToCells(place); });
  land.m_World = std::move(*world);
  return land;
}

bool LandOnImage::IsLand(Point pixel) const
{
  const auto locate = [&](double place, Index nodes)
  {
    const auto before = static_cast<Index>(std::clamp(place / m_Spacing, 0.0, static_cast<double>(nodes - 2)));
    return std::pair{before, place / m_Spacing - static_cast<double>(before)};
  };
  const auto [x, right] = locate(pixel.x, m_Nodes.width);
  const auto [y, down] = locate(pixel.y, m_Nodes.height);
  const Point* upper = &m_Places[y * m_Nodes.width + x];
  const Point* lower = upper + m_Nodes.width;
  const Point place = Between(Between(upper[0], upper[1], right), Between(lower[0], lower[1], right), down);
  return IsFinite(place) && m_World.IsLand(place);
}

} // namespace otb::sar
