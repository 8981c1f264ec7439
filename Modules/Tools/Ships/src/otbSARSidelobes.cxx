// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARNeighbours.h"
#include "otbSARPieces.h"

namespace otb::sar
{
namespace
{

// In pixels. Beyond this, a sidelobe is a line of its own.
constexpr Index SidelobeReach = 200;

std::vector<cv::Point2f> OutlineOf(const Measurement& hull)
{
  std::vector<cv::Point2f> outline(hull.corners.size());
  std::transform(hull.corners.begin(), hull.corners.end(), outline.begin(),
                 [](Point corner) { return cv::Point2d(corner.x, corner.y); });
  return outline;
}

bool IsSidelobeOf(const Candidate& weak, const Candidate& strong, const ShipScene& scene)
{
  if (weak.energy >= 0.2 * strong.energy)
  {
    return false;
  }
  const std::vector<cv::Point2f> outline = OutlineOf(strong.hull);
  const double gap = GapBetween(outline, OutlineOf(weak.hull));
  const double length = std::max(cv::norm(outline[1] - outline[0]), cv::norm(outline[2] - outline[1]));
  // A smear hangs on its ship. In a picture, a grey one may hang by pixels that are black.
  const bool isDimmer = weak.contrast < 0.7 * strong.contrast;
  const bool isLinked = weak.glow == strong.glow || gap < 3 * strong.spread;
  const bool isSpeck = weak.energy < 0.04 * strong.energy && weak.hull.length < 3 * strong.hull.width;
  const bool isNear = gap < std::min(0.7 * length, 80.0) + 4 * strong.spread;
  if ((isNear && (isLinked || scene.ceiling) && (isDimmer || isSpeck)) || (isLinked && gap < strong.spread + 2))
  {
    return true;
  }
  const Rect bounds = BoundsOf(strong.hull);
  const auto beyond = [](double place, Index first, Index end) {
    return std::max({static_cast<double>(first) - place, place - static_cast<double>(end), 0.0});
  };
  const double offAxis = std::min(beyond(weak.hull.centroid.x, bounds.x, bounds.Right()),
                                  beyond(weak.hull.centroid.y, bounds.y, bounds.Bottom()));
  // On a map, the radar's axes are turned by up to 15 degrees. The bound is twice the sidelobes of an unweighted sinc.
  const double turn = scene.ground.Source().crs.empty() ? 0 : 0.27;
  return offAxis <= strong.spread + turn * gap &&
         weak.contrast - 1 < 0.56 * strong.contrast * strong.spread / (gap + strong.spread);
}

} // namespace

void RejectSidelobes(const ShipScene& scene, std::vector<Candidate>& candidates)
{
  const Neighbours neighbours(candidates);
  std::vector<const Candidate*> sources(candidates.size());
  for (const Candidate& strong : candidates)
  {
    for (const std::size_t index :
         strong.IsShip() ? neighbours.In(BoundsOf(strong.hull).Padded(SidelobeReach)) : std::vector<std::size_t>())
    {
      const Candidate& weak = candidates[index];
      if (weak.reason != Reason::Coast && (sources[index] == nullptr || strong.energy > sources[index]->energy) &&
          IsSidelobeOf(weak, strong, scene))
      {
        sources[index] = &strong;
      }
    }
  }
  for (std::size_t index = 0; index < candidates.size(); ++index)
  {
    if (sources[index] != nullptr)
    {
      candidates[index].reason = Reason::Sidelobe;
      candidates[index].isStripe = false;
      candidates[index].source = sources[index]->hull.centroid;
    }
  }
}

} // namespace otb::sar
