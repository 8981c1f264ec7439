// SPDX-License-Identifier: Apache-2.0
#include "otbSARScreening.h"

#include "otbSARMatrices.h"
#include "otbSARNeighbours.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

/** How far from its due place a source may lie, in metres across and along the track, and how much stronger than its
 * ghost it must then be. */
struct Tolerance
{
  Point distance;
  double leastRatio;
};

/** The widest is the last. */
using Tolerances = std::array<Tolerance, 2>;

// A first ghost is some 20 dB weaker than its source, and the Doppler centroid of a burst moves it by up to 100 m in
// range. The wider the search, the likelier a chance meeting, so the ratios are 13 and 18 dB; at farther multiples 18
// and 25.
constexpr Tolerances FirstGhost{{{{100, 80}, 20}, {{150, 200}, 63}}};
constexpr Tolerances FartherGhosts{{{{30, 60}, 63}, {{150, 200}, 316}}};
// Speckle makes the ratio of one polarisation fall this far under that of both.
constexpr double Fading = 2;

/** One place where the source of a candidate could lie. */
struct Probe
{
  std::size_t candidate;
  /** The candidate's bounds, moved there. */
  Rect footprint;
  const Tolerances* tolerances;
};

Rect SearchedAround(const Rect& footprint, const Tolerance& tolerance, const ShipScene& scene)
{
  const Index across = cvCeil(tolerance.distance.x / scene.scale.pixel.x);
  const Index down = cvCeil(tolerance.distance.y / scene.scale.pixel.y);
  return Rect{footprint.x - across, footprint.y - down, footprint.width + 2 * across, footprint.height + 2 * down}
      .Within(scene.ground.Image());
}

/** The greatest power above the sea's in a footprint that may move in an area, and the brightest pixel there. */
std::pair<double, Point> StrongestIn(const Rect& footprint, const Rect& area, const PlaneView<const float>& amplitudes,
                                     double sea)
{
  if (area.Area() == 0)
  {
    return {};
  }
  Plane<double> excess(area);
  CopyPixels(amplitudes, excess, area);
  std::transform(excess.data, excess.data + area.Area(), excess.data,
                 [sea](double amplitude) { return std::isnan(amplitude) ? 0 : amplitude * amplitude - sea; });
  const cv::Mat1d powers = MatrixOf<double>(excess);
  const cv::Size box(static_cast<int>(std::min(footprint.width, area.width)),
                     static_cast<int>(std::min(footprint.height, area.height)));
  cv::Mat1d sums;
  cv::boxFilter(powers, sums, -1, box, {0, 0}, /*normalize=*/false, cv::BORDER_CONSTANT);
  double strongest = 0;
  cv::Point corner;
  cv::Point peak;
  cv::minMaxLoc(sums, nullptr, &strongest, nullptr, &corner);
  cv::minMaxLoc(powers(Padded({corner, box}, 0, powers.size())), nullptr, nullptr, nullptr, &peak);
  return {
      strongest,
      {static_cast<double>(area.x + corner.x + peak.x) + 0.5, static_cast<double>(area.y + corner.y + peak.y) + 0.5}};
}

/** How much stronger than a candidate the strongest echo at a footprint is, and where it lies. Each polarisation counts
 * as much as the candidate stands out in it, and the one in which it stands out most must agree. */
std::pair<double, Point> RatioAt(const Rect& footprint, const Rect& area, const std::vector<Plane<float>>& amplitudes,
                                 const Candidate& candidate)
{
  double weights = 0;
  double sum = 0;
  double clearest = 0;
  std::pair<double, Point> inClearest;
  for (std::size_t index = 0; index < amplitudes.size(); ++index)
  {
    const double sea = std::max(candidate.seaPowers[index], std::numeric_limits<double>::min());
    const double own = std::max(candidate.powers[index] / sea, 1.0);
    const auto [power, place] = StrongestIn(footprint, area, amplitudes[index], sea);
    weights += own;
    sum += power / sea;
    if (own > clearest)
    {
      clearest = own;
      inClearest = {power / sea / own, place};
    }
  }
  return {std::min(sum / weights, Fading * inClearest.first), inClearest.second};
}

void AddProbes(std::size_t index, const Measurement& hull, const ShipScene& scene, const Product& product,
               std::vector<Probe>& probes)
{
  // In columns: how far the seam between two swaths wanders.
  constexpr double seamSlack = 150;
  const Bursts& bursts = scene.ground.GetBursts();
  const Point pixel{hull.centroid.x, bursts.GroundRowOf(hull.centroid.y)};
  for (const double offset : product.AmbiguityOffsets(pixel, {scene.ground.ToLonLat(hull.centroid)}, seamSlack))
  {
    for (const int multiple : {-3, -2, -1, 1, 2, 3})
    {
      if (const double row = bursts.RowOf(pixel.y + multiple * offset); std::abs(row) < 1e9)
      {
        probes.push_back({index, BoundsOf(hull).Padded(2).Moved(0, std::lround(row - hull.centroid.y)),
                          std::abs(multiple) == 1 ? &FirstGhost : &FartherGhosts});
      }
    }
  }
}

} // namespace

void RejectAmbiguities(const ShipScene& scene, const Product& product, std::vector<Candidate>& candidates)
{
  std::vector<Probe> probes;
  for (std::size_t index = 0; index < candidates.size(); ++index)
  {
    if (const Candidate& each = candidates[index];
        each.IsShip() || each.reason == Reason::TooLarge || each.reason == Reason::Structure)
    {
      AddProbes(index, each.hull, scene, product, probes);
    }
  }
  // In the order of the rows, a compressed file is decoded once.
  std::stable_sort(probes.begin(), probes.end(),
                   [](const Probe& a, const Probe& b) { return a.footprint.y < b.footprint.y; });
  std::vector<double> margins(candidates.size(), 1);
  for (const Probe& probe : probes)
  {
    const Rect widest = SearchedAround(probe.footprint, probe.tolerances->back(), scene);
    if (widest.Area() == 0)
    {
      continue;
    }
    std::vector<Plane<float>> amplitudes;
    for (const Scene& polarisation : scene.amplitudes)
    {
      CopyPixels(polarisation.read(widest), amplitudes.emplace_back(widest), widest);
    }
    Candidate& candidate = candidates[probe.candidate];
    for (const Tolerance& tolerance : *probe.tolerances)
    {
      const auto [ratio, place] =
          RatioAt(probe.footprint, SearchedAround(probe.footprint, tolerance, scene), amplitudes, candidate);
      if (ratio / tolerance.leastRatio > margins[probe.candidate])
      {
        margins[probe.candidate] = ratio / tolerance.leastRatio;
        candidate.reason = Reason::Ambiguity;
        candidate.source = place;
        candidate.isSourceLand = scene.land->Covers(static_cast<Index>(place.x), static_cast<Index>(place.y));
      }
    }
  }
}

} // namespace otb::sar
