// SPDX-License-Identifier: Apache-2.0
//
// The plan: a stretch of frames, and a sample of those around it, are brought onto a grid of their own, so that nothing
// is lost as the view drifts. At each scale, the peaks of a frame's excess over the background are its sightings.
#include "otbSARSightings.h"

#include "otbSARBackground.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

constexpr Index BackgroundFrames = 100;
// In the pixels of a scale.
constexpr int PeakRadius = 3;

/** One size of patch: the frames are reduced by `step`, and smoothed by `sigma` of the larger pixels. */
struct Scale
{
  int step;
  double sigma;
};

struct Peak
{
  Sighting sighting;
  float depth;
};

/** A grid that holds all of some frames, turned as the middle one is. */
struct StretchGrid
{
  StretchGrid(const AlignedFrames& frames, const std::vector<Index>& members)
  {
    const Affine toMiddle = frames.ToStored(members[members.size() / 2]);
    std::vector<cv::Point2f> corners;
    for (const Index frame : members)
    {
      for (const cv::Point2d corner : CornersOf(frames.Size()))
      {
        corners.emplace_back(Mapped(toMiddle * frames.ToStored(frame).inv(), corner));
      }
    }
    const cv::Rect extent = cv::boundingRect(corners) & cv::Rect(-cv::Point(frames.Size()), frames.Size() * 3);
    toCommon = toMiddle.inv() * Translation(extent.tl());
    size = extent.size();
  }

  Affine toCommon;
  cv::Size size;
};

/** At most `most` of the frames of a range that are placed, spread evenly. */
std::vector<Index> PlacedFrames(const AlignedFrames& frames, Index first, Index end, std::size_t most)
{
  std::vector<Index> placed;
  for (Index frame = first; frame < std::min(end, frames.Count()); ++frame)
  {
    if (frames.PlacementOf(frame))
    {
      placed.push_back(frame);
    }
  }
  std::vector<Index> chosen(std::min(most, placed.size()));
  for (std::size_t index = 0; index < chosen.size(); ++index)
  {
    chosen[index] = placed[(2 * index + 1) * placed.size() / (2 * chosen.size())];
  }
  return chosen;
}

/** The centroid of the top of a peak, which is steadier than its highest pixel. */
cv::Point2d CentreOf(const cv::Mat1f& depth, cv::Point top)
{
  const cv::Rect window = Padded(cv::Rect(top, cv::Size(1, 1)), PeakRadius, depth.size());
  const cv::Moments moments = cv::moments(cv::Mat(cv::max(depth(window) - 0.6 * depth(top), 0)));
  return {window.x + moments.m10 / moments.m00, window.y + moments.m01 / moments.m00};
}

/** Also those a little too faint to count, since they help to tell the size of a patch. */
std::vector<Peak> FindPeaks(const Background::Excess& excess, const Scale& scale, const Affine& toCommon,
                            float leastContrast)
{
  cv::Mat1f highest;
  cv::dilate(excess.depth, highest, cv::Mat1b::ones(2 * PeakRadius + 1, 2 * PeakRadius + 1));
  std::vector<cv::Point> tops;
  cv::findNonZero((excess.depth == highest) & (excess.contrast >= 0.7 * leastContrast), tops);
  std::vector<Peak> peaks;
  peaks.reserve(tops.size());
  for (const cv::Point top : tops)
  {
    peaks.push_back({{Mapped(toCommon, CentreOf(excess.depth, top)), excess.contrast(top), scale.step * scale.sigma},
                     excess.depth(top)});
  }
  return peaks;
}

/** A peak of a coarser scale replaces those within it if it is nearly as deep, since the patch is then that large. */
void AddCoarser(std::vector<Peak>& peaks, const std::vector<Peak>& coarser)
{
  const std::vector<Peak> finer = peaks;
  for (const Peak& peak : coarser)
  {
    const auto isWithin = [&](const Peak& other)
    {
      return other.sighting.size < peak.sighting.size &&
             cv::norm(other.sighting.place - peak.sighting.place) < 2 * peak.sighting.size;
    };
    if (std::none_of(finer.begin(), finer.end(),
                     [&](const Peak& other) { return isWithin(other) && 0.65 * other.depth > peak.depth; }))
    {
      peaks.erase(std::remove_if(peaks.begin(), peaks.end(), isWithin), peaks.end());
      peaks.push_back(peak);
    }
  }
}

std::vector<Sighting> SightingsOf(const std::vector<Peak>& peaks, float leastContrast)
{
  std::vector<Sighting> sightings;
  for (const Peak& peak : peaks)
  {
    if (peak.sighting.contrast >= leastContrast)
    {
      sightings.push_back(peak.sighting);
    }
  }
  return sightings;
}

} // namespace

std::vector<FrameSightings> FindSightings(const AlignedFrames& frames, Index first, const SightingRequest& request,
                                          const Threads& threads)
{
  std::vector<FrameSightings> result(std::min(StretchFrames, frames.Count() - first));
  const std::vector<Index> members = PlacedFrames(frames, first, first + StretchFrames, StretchFrames);
  if (members.empty())
  {
    return result;
  }
  const Index start =
      std::max<Index>(std::min(first + (StretchFrames - BackgroundFrames) / 2, frames.Count() - BackgroundFrames), 0);
  const std::vector<Index> sampled = PlacedFrames(frames, start, start + BackgroundFrames, Background::MostSamples);
  const StretchGrid grid(frames, members);
  std::vector<std::vector<Peak>> shadows(members.size());
  std::vector<std::vector<Peak>> echoes(members.size());
  // Without noise, the errors of resampling would stand out.
  float leastNoise = 0.005F;
  for (const Scale& scale : {Scale{1, 1.1}, Scale{2, 1.3}, Scale{4, 1.3}})
  {
    // An echo may be one pixel, but a shadow that small is lost in the speckle.
    const bool seeksShadows = request.shadows && scale.step > 1;
    if ((!seeksShadows && !request.echoes) || std::min(frames.Size().width, frames.Size().height) < 16 * scale.step)
    {
      continue;
    }
    const Affine toCommon = grid.toCommon * Enlargement(scale.step);
    const auto load = [&](Index frame)
    {
      return Resampled(LogAmplitudes(frames.Stored(frame), scale.step, scale.sigma),
                       Enlargement(scale.step).inv() * frames.ToStored(frame) * toCommon, grid.size / scale.step,
                       cv::INTER_LINEAR);
    };
    std::vector<cv::Mat1f> samples(sampled.size());
    threads.ForEach(static_cast<Index>(sampled.size()), [&](Index index) { samples[index] = load(sampled[index]); });
    const Background background(std::move(samples), leastNoise, threads);
    // What is wrong at the coarsest scale is drift, which more smoothing does not lessen.
    leastNoise = scale.step > 1 ? background.Noise() : leastNoise;
    threads.ForEach(static_cast<Index>(members.size()),
                    [&](Index index)
                    {
                      cv::Mat1f frame = load(members[index]);
                      result[members[index] - first].isInformative |= background.Level(frame);
                      if (seeksShadows)
                      {
                        AddCoarser(shadows[index], FindPeaks(background.ExcessOf(frame, /*isShadow=*/true), scale,
                                                             toCommon, request.leastContrast));
                      }
                      if (request.echoes)
                      {
                        AddCoarser(echoes[index], FindPeaks(background.ExcessOf(frame, /*isShadow=*/false), scale,
                                                            toCommon, request.leastContrast));
                      }
                    });
  }
  for (std::size_t index = 0; index < members.size(); ++index)
  {
    result[members[index] - first].shadows = SightingsOf(shadows[index], request.leastContrast);
    result[members[index] - first].echoes = SightingsOf(echoes[index], request.leastContrast);
  }
  return result;
}

} // namespace otb::sar
