// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARNeighbours.h"
#include "otbSARPieces.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

// In pixels. Beyond this, a sidelobe is a line of its own.
constexpr Index SidelobeReach = 400;

std::vector<cv::Point2f> OutlineOf(const Measurement& hull)
{
  std::vector<cv::Point2f> outline(hull.corners.size());
  std::transform(hull.corners.begin(), hull.corners.end(), outline.begin(),
                 [](Point corner) { return cv::Point2d(corner.x, corner.y); });
  return outline;
}

/** Whether the other side of the cross has half the amplitude too, or cannot be seen. A faint echo may lack it by
 * chance. */
bool IsMirrored(const Candidate& weak, const Candidate& strong, const ShipScene& scene)
{
  const Rect mirror{std::lround(2 * strong.brightest.x - weak.brightest.x - 0.5),
                    std::lround(2 * strong.brightest.y - weak.brightest.y - 0.5), 1, 1};
  const auto isBrightIn = [&](const Scene& polarisation)
  {
    const Rect area = mirror.Padded(3);
    if (!(area.Within(polarisation.image) == area))
    {
      return true;
    }
    const Plane<float> pixels(area);
    CopyPixels(polarisation.read(area), pixels, area);
    return std::any_of(pixels.data, pixels.data + area.Area(),
                       [&](float amplitude) { return !(amplitude < weak.peak / 2); });
  };
  return std::any_of(scene.amplitudes.begin(), scene.amplitudes.end(), isBrightIn);
}

/** Whether it is a smear, a speck or an arm in the glow of the strong one. */
bool HangsOn(const Candidate& weak, const Candidate& strong, const ShipScene& scene)
{
  const std::vector<cv::Point2f> outline = OutlineOf(strong.hull);
  const double gap = GapBetween(outline, OutlineOf(weak.hull));
  const double length = std::max(cv::norm(outline[1] - outline[0]), cv::norm(outline[2] - outline[1]));
  // A smear hangs on its ship by a valley less than 8 dB deep. In a picture, a grey one may hang by pixels that are
  // black.
  const bool isDimmer = weak.contrast < 0.7 * strong.contrast;
  const bool isLinked = (weak.glow == strong.glow || weak.seaGain > 2 || gap < 3 * strong.spread) &&
                        (scene.ceiling || weak.prominence < 2.5);
  const bool isSpeck = weak.energy < (isLinked && gap < 15 ? 0.1 : 0.04) * strong.energy &&
                       weak.hull.length < 3 * strong.hull.width && (gap < 15 || weak.hull.length < 2 * weak.hull.width);
  const bool isNear = gap < std::min(0.7 * length, 80.0) + 4 * strong.spread;
  // What is 26 dB down may lie anywhere in the glow, and what is 34 dB down beside it too.
  const double share = weak.sharpContrast / strong.sharpContrast;
  const bool isArm =
      weak.prominence < 2 && (weak.glow == strong.glow || isNear ? share < 0.05 : share < 0.02 && gap < 20);
  return isArm || (isNear && (isLinked || (scene.ceiling && weak.area > 2)) && (isDimmer || isSpeck)) ||
         (isLinked && gap < strong.spread + 2);
}

/** Whether it lies on the strong one's cross, and under its sidelobes. */
bool IsOnCross(const Candidate& weak, const Candidate& strong, const ShipScene& scene)
{
  const double across = std::abs(weak.brightest.x - strong.brightest.x);
  const double down = std::abs(weak.brightest.y - strong.brightest.y);
  const double distance = std::hypot(across, down);
  // Speckle may be less correlated than the response is wide.
  const double spread = std::max(strong.spread, 2.0);
  // On a map, the radar's axes are turned by up to 15 degrees. The bound is 1.5 times the sidelobes of an unweighted
  // sinc, and speckle may add 1.5 times the sea to them. Along a streak, it averages out.
  const double turn = scene.ground.Source().crs.empty() ? 0 : 0.27;
  const double height = weak.hull.length > 5 * weak.hull.width ? weak.contrast - 1 : weak.sharpContrast - 1.5;
  return std::min(across, down) <= spread + turn * distance &&
         height * distance < 0.42 * strong.sharpContrast * spread &&
         (weak.sharpContrast < 5 || scene.ceiling || IsMirrored(weak, strong, scene));
}

bool IsSidelobeOf(const Candidate& weak, const Candidate& strong, const ShipScene& scene)
{
  if (weak.energy < (weak.isAbreast && weak.glow == strong.glow ? 0.06 : 0.2) * strong.energy)
  {
    return HangsOn(weak, strong, scene) || IsOnCross(weak, strong, scene);
  }
  const cv::Point2d centre(weak.hull.centroid.x, weak.hull.centroid.y);
  return weak.energy < strong.energy && cv::pointPolygonTest(OutlineOf(strong.hull), centre, /*measureDist=*/false) > 0;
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
      if (weak.reason != Reason::Coast &&
          (weak.reason != Reason::Interference || strong.contrast > 10 * weak.contrast) &&
          (sources[index] == nullptr || strong.energy > sources[index]->energy) && IsSidelobeOf(weak, strong, scene))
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
      candidates[index].source = sources[index]->hull.centroid;
    }
  }
}

} // namespace otb::sar
