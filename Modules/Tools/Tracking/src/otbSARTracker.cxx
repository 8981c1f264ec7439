// SPDX-License-Identifier: Apache-2.0
#include "otbSARTracker.h"

#include "otbSARError.h"
#include "otbSARLinker.h"
#include "otbSARMovers.h"

#include <deque>

namespace otb::sar
{
namespace
{

// Of the contrast that a track needs, for a sighting.
constexpr double LeastShare = 4.0 / 7;

/** Drops the faint sightings that linger at one place. They are clutter, on which a passing mover's track would stick.
 * A fast mover is faint too, since it is blurred, but does not linger. */
class LingerFilter
{
public:
  explicit LingerFilter(double faint) : m_Faint(faint)
  {
  }

  /** Frames come one after the other. */
  std::vector<Sighting> Pass(const std::vector<Sighting>& sightings)
  {
    constexpr std::size_t remembered = 12;
    constexpr std::size_t tooRecent = 3;
    m_History.push_front(sightings);
    m_History.resize(remembered);
    const auto passes = [&](const Sighting& sighting)
    {
      const auto isThere = [&](const Sighting& other)
      { return cv::norm(other.place - sighting.place) < sighting.size; };
      return sighting.contrast >= m_Faint ||
             std::none_of(m_History.begin() + tooRecent, m_History.end(),
                          [&](const auto& earlier) { return std::any_of(earlier.begin(), earlier.end(), isThere); });
    };
    std::vector<Sighting> passed;
    std::copy_if(sightings.begin(), sightings.end(), std::back_inserter(passed), passes);
    return passed;
  }

private:
  double m_Faint;
  std::deque<std::vector<Sighting>> m_History;
};

void DropMasked(std::vector<Sighting>& sightings, const cv::Mat1b& mask)
{
  // Beyond the common grid, the nearest pixel counts.
  const auto isMasked = [&](const Sighting& each)
  {
    return !mask.empty() && mask(std::clamp(cvRound(each.place.y), 0, mask.rows - 1),
                                 std::clamp(cvRound(each.place.x), 0, mask.cols - 1)) != 0;
  };
  sightings.erase(std::remove_if(sightings.begin(), sightings.end(), isMasked), sightings.end());
}

} // namespace

std::vector<Track> FindTracks(const AlignedFrames& frames, const TrackerSettings& settings, const Threads& threads,
                              const AlignedFrames::Progress& progress, Findings& findings)
{
  if (!settings.mask.empty() && cv::countNonZero(settings.mask) == settings.mask.size().area())
  {
    throw Error("The mask covers the whole frame. Check -mask and -maskinvert.");
  }
  const SightingRequest request{settings.shadows, settings.echoes, static_cast<float>(settings.contrast * LeastShare)};
  LingerFilter shadowFilter(settings.contrast * FaintShare);
  LingerFilter echoFilter(settings.contrast * FaintShare);
  std::vector<Index> blank;
  Linker shadows;
  Linker echoes;
  for (Index frame = 0; frame < frames.Count();)
  {
    for (FrameSightings& seen : FindSightings(frames, frame, request, threads))
    {
      if (!seen.isInformative && frames.PlacementOf(frame))
      {
        blank.push_back(frame);
      }
      DropMasked(seen.shadows, settings.mask);
      DropMasked(seen.echoes, settings.mask);
      shadows.Add(frame, shadowFilter.Pass(seen.shadows));
      echoes.Add(frame++, echoFilter.Pass(seen.echoes));
    }
    progress(static_cast<double>(frame) / static_cast<double>(frames.Count()));
  }
  if (frames.Count() - static_cast<Index>(blank.size()) < TrackerSettings::FewestFrames)
  {
    throw Error(
        "The frames are empty, or all the same. Check -nodata and -inscale, and give the frames of a sequence.");
  }
  if (!blank.empty())
  {
    findings.warnings.push_back(NamesOfFrames(blank) +
                                ": there is no data, or nothing changes, so no mover is seen there.");
  }
  std::vector<Track> tracks;
  Index slow = KeepMovers(echoes.Finish(), Track::Source::Echo, settings, tracks);
  slow += KeepMovers(shadows.Finish(), Track::Source::Shadow, settings, tracks);
  if (slow > 0)
  {
    (settings.leastPace ? findings.notes : findings.warnings)
        .push_back(Text(slow, slow == 1 ? " track is" : " tracks are", " dropped for staying near or under ",
                        settings.leastPace.value_or(TrackerSettings::LeastShadowPace),
                        " pixels a frame, as the shadows of trees do. To keep slow movers, lower -minspeed."));
  }
  return tracks;
}

void MergeTracks(std::vector<Track>& tracks, const std::vector<Track>& ofKernel)
{
  const Lanes lanes(tracks);
  std::copy_if(ofKernel.begin(), ofKernel.end(), std::back_inserter(tracks),
               [&](const Track& track) { return !lanes.Hold(track.fixes[track.fixes.size() / 2].place); });
  const auto keyOf = [](const Track& track)
  { return std::tuple(track.fixes[0].frame, track.fixes[0].place.y, track.fixes[0].place.x); };
  std::stable_sort(tracks.begin(), tracks.end(), [&](const Track& a, const Track& b) { return keyOf(a) < keyOf(b); });
}

} // namespace otb::sar
