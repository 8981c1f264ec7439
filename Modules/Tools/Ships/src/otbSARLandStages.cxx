// SPDX-License-Identifier: Apache-2.0
#include "otbSARLandStages.h"

#include "otbSARLandOnImage.h"
#include "otbSARLocalBodies.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

// In metres: how far the world coastline may be off.
constexpr double CoastlineError = 500;
// In dB over the sea: at a known shore, and elsewhere.
constexpr float ShoreContrast = 3;
constexpr float LandContrast = 4;
// Over the roughness of the sea.
constexpr float RoughLand = 1.5;

/** For each cell, the greatest value in a square around it. */
cv::Mat1f GreatestAround(const Plane<float>& values, int radius)
{
  cv::Mat1f greatest = MatrixOf<float>(values).clone();
  cv::patchNaNs(greatest);
  cv::dilate(greatest, greatest, cv::Mat1b::ones(2 * radius + 1, 2 * radius + 1));
  return greatest;
}

/** Adds the holes of at most this many cells. */
cv::Mat1b WithoutHoles(const cv::Mat1b& flags, int largest)
{
  cv::Mat1i labels;
  cv::Mat1i sizes;
  cv::Mat centroids;
  cv::connectedComponentsWithStats(~flags, labels, sizes, centroids, 4);
  return Where(flags.size(),
               [&](int x, int y) { return flags(y, x) != 0 || sizes(labels(y, x), cv::CC_STAT_AREA) <= largest; });
}

} // namespace

LandEvidence::LandEvidence(const Overview& source, const GroundModel& ground, const Threads& workers)
  : overview(source), scale(ground), threads(workers), known(Known(MatrixOf<float>(source.means)))
{
  // The darkest counts of a picture differ by many dB, and mean nothing.
  const double floor = overview.ceiling ? *overview.ceiling / 50 : std::numeric_limits<float>::min();
  // One matrix is worked on in place, since this step sets the peak of a run's memory.
  cv::Mat1f own = cv::max(MatrixOf<float>(overview.means), floor);
  cv::log(own, own);
  own *= 20 / M_LN10;
  own.setTo(LeftOut, ~known);
  level = own.clone();
  Smooth(level, {0.8, 0.8});
  cv::absdiff(own, level, own);
  // The cap keeps a ship from making the sea around it rough.
  cv::min(own, 2, own);
  own.setTo(LeftOut, ~known);
  Smooth(own, {2.5, 2.5});
  roughness = own;
}

cv::Size LandEvidence::RadiiOf(double units, int atLeast) const
{
  const auto along = [&](double pixel)
  {
    return std::max(
        static_cast<int>(std::min(std::round(units / (pixel * static_cast<double>(overview.step))), 4000.0)), atLeast);
  };
  return {along(scale.pixel.x), along(scale.pixel.y)};
}

cv::Mat1b CoastlineOn(const Overview& overview, const GroundModel& ground)
{
  const auto step = static_cast<double>(overview.step);
  const std::optional<LandOnImage> world = LandOnImage::Of(ground, step);
  if (!world)
  {
    return {};
  }
  const auto isLand = [&](int x, int y)
  {
    const double row = (y + 0.5) * step;
    return world->HasLand() && world->IsLand({(x + 0.5) * step, ground.GetBursts().GroundRowOf(row)});
  };
  return Where(MatrixOf<float>(overview.means).size(), isLand);
}

Coast CorrectedCoast(const cv::Mat1b& coastline, const LandEvidence& evidence)
{
  const cv::Size error = evidence.RadiiOf(CoastlineError, 1);
  const cv::Mat1b inland = Shrunk(coastline, error);
  const cv::Mat1b band = Grown(coastline, error) & ~inland;
  const cv::Mat1b water = evidence.known & ~coastline & Grown(coastline, error * 4);
  const LocalBodies sea(evidence.level, water, evidence.threads);
  const LocalBodies shore(evidence.level, coastline & Grown(band, error), evidence.threads);
  const auto height = [&](int x, int y) { return evidence.level(y, x) - sea.LevelAt(x, y); };
  const auto contrast = [&](int x, int y) { return std::max(ShoreContrast, 4 * sea.SpreadAt(x, y)); };

  const cv::Mat1b bright =
      Where(band.size(), [&](int x, int y) { return band(y, x) != 0 && height(x, y) > contrast(x, y); });
  // Where land looks like the sea, the image cannot tell that the coastline is wrong.
  const cv::Mat1b clear = Where(band.size(), [&](int x, int y)
                                { return std::abs(shore.LevelAt(x, y) - sea.LevelAt(x, y)) > 1.5F * contrast(x, y); });
  const auto isLikeSea = [&](int x, int y)
  { return band(y, x) != 0 && clear(y, x) != 0 && std::abs(height(x, y)) <= contrast(x, y); };
  const cv::Mat1b flooded = PartsThatTouch(Where(band.size(), isLikeSea), water);
  // Something small and bright in flooded land is a ship, unless the land was an islet.
  const cv::Mat1b land = (coastline & ~flooded) | bright;
  const cv::Mat1b anchors =
      coastline & ~flooded &
      (Shrunk(land, evidence.RadiiOf(80, 1)) | ~Grown(flooded, {1, 1}) | ~Grown(inland, error * 2));
  const cv::Mat1b islets = coastline & ~PartsThatTouch(coastline, Shrunk(coastline, error / 2));
  return {WithoutHoles(PartsThatTouch(land, anchors), 4),
          Grown(islets, error) | (Grown(coastline, error * 2 / 3) & ~clear)};
}

cv::Mat1b LandInImage(const cv::Mat1b& land, const LandEvidence& evidence, double shortest, bool countsBorder)
{
  const cv::Mat1b open = evidence.known & ~land;
  std::vector<float> levels = SampleOf(evidence.level, open, 20000);
  if (levels.size() < 100)
  {
    return cv::Mat1b::zeros(land.size());
  }
  // The sea may be only a small part of the image.
  std::sort(levels.begin(), levels.end());
  levels.erase(std::upper_bound(levels.begin(), levels.end(), levels[levels.size() / 10] + LandContrast), levels.end());
  const float sea = DarkBody(levels).level;
  cv::Mat1b bright = open & (evidence.level > sea + LandContrast);
  // A windy sea is bright too, but smooth, and the detector follows it. Clipped land is smooth as well.
  const std::vector<float> calm = SampleOf(evidence.roughness, open & ~bright, 20000);
  cv::Mat1b rough = evidence.roughness > RoughLand * (calm.empty() ? 0 : DarkBody(calm).level);
  if (const std::optional<float> ceiling = evidence.overview.ceiling)
  {
    const cv::Mat1f means = Smoothed(MatrixOf<float>(evidence.overview.means), {2.5, 2.5});
    rough |=
        (GreatestAround(evidence.overview.peaks, 4) > cv::max(1.6 * means, *ceiling / 3)) | (means > 0.55 * *ceiling);
  }
  bright &= rough;
  if (cv::countNonZero(bright) == 0)
  {
    return bright;
  }
  bright = WithoutHoles(bright, 200);
  const cv::Size radii = evidence.RadiiOf(evidence.scale.Choose(60, 0), 2);
  const cv::Mat1b thick = Grown(Shrunk(bright, radii), radii);

  cv::Mat1i labels;
  cv::Mat1i parts;
  cv::Mat centroids;
  std::vector<int> onBorder(cv::connectedComponentsWithStats(thick, labels, parts, centroids));
  for (const cv::Mat1i& edge : {labels.row(0), labels.row(labels.rows - 1), labels.col(0), labels.col(labels.cols - 1)})
  {
    std::for_each(edge.begin(), edge.end(), [&](int label) { ++onBorder[label]; });
  }
  // No ship that the border cuts lies along it this far.
  const int longestCut = evidence.RadiiOf(evidence.scale.Choose(450, 0), 25).width;
  const auto isLand = [&](int x, int y)
  {
    const int label = labels(y, x);
    return label > 0 && ((countsBorder && onBorder[label] >= longestCut) ||
                         static_cast<double>(evidence.overview.step) *
                                 std::hypot(parts(label, cv::CC_STAT_WIDTH) * evidence.scale.pixel.x,
                                            parts(label, cv::CC_STAT_HEIGHT) * evidence.scale.pixel.y) >
                             shortest);
  };
  return Where(land.size(), isLand);
}

cv::Mat1b Berths(const cv::Mat1b& land, const LandEvidence& evidence)
{
  // In amplitude, over the brightest of the land's ordinary cells.
  constexpr float berthContrast = 2;
  const cv::Mat1b shore = land & Grown(evidence.known & ~land, evidence.RadiiOf(evidence.scale.Choose(200, 0), 3));
  const cv::Mat1f peaks = MatrixOf<float>(evidence.overview.peaks);
  const LocalBodies behind(peaks, land & Grown(shore, {8, 8}), evidence.threads);
  const auto outshines = [&](int x, int y)
  { return shore(y, x) != 0 && peaks(y, x) > berthContrast * (behind.LevelAt(x, y) + 2 * behind.SpreadAt(x, y)); };
  return Grown(Where(land.size(), outshines), {1, 1}) & shore;
}

} // namespace otb::sar
