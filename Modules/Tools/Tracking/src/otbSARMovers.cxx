// SPDX-License-Identifier: Apache-2.0
#include "otbSARMovers.h"

#include "otbSAREncounters.h"
#include "otbSARStitching.h"

namespace otb::sar
{
namespace
{

/** How far a track gets ahead of a drift of this pace, over its best stretch. */
double LeadOver(const std::vector<Fix>& fixes, double pace)
{
  constexpr std::size_t longestStretch = 400;
  double lead = 0;
  for (std::size_t first = 0; first < fixes.size(); first += 2)
  {
    for (std::size_t last = first + 1; last < std::min(first + longestStretch, fixes.size()); ++last)
    {
      lead =
          std::max(lead, cv::norm(fixes[last].place - fixes[first].place) - pace * static_cast<double>(last - first));
    }
  }
  return lead;
}

} // namespace

Index KeepMovers(std::vector<Trail> trails, Track::Source source, const TrackerSettings& settings,
                 std::vector<Track>& tracks)
{
  Stitch(trails);
  Untangle(trails);
  DropDoubles(trails);
  const Lanes ofEchoes(tracks);
  Index slow = 0;
  for (const Trail& trail : trails)
  {
    Track track{source, trail.Smoothed()};
    const double leastWay = 3.5 * trail.size;
    // Clutter is never this fast, so such a track may be fainter.
    const bool isFast = LeadOver(track.fixes, 0.8) >= 10 * trail.size;
    // Where an echo has lingered, the ground seems dark before and after it. That hardly moves.
    const auto inLanes =
        std::count_if(track.fixes.begin(), track.fixes.end(), [&](const Fix& fix) { return ofEchoes.Hold(fix.place); });
    const bool isAfterimage =
        ReachOf(track.fixes) < 3 * leastWay && 10 * inLanes >= 7 * static_cast<Index>(track.fixes.size());
    if (trail.fixes.size() < TrackerSettings::FewestFrames ||
        MeanContrast(track.fixes) < settings.contrast * (isFast ? FaintShare : 1) || ReachOf(track.fixes) < leastWay ||
        isAfterimage)
    {
      continue;
    }
    const bool mayBeDrift = source == Track::Source::Shadow && MeanContrast(track.fixes) < 2 * settings.contrast;
    if (const double pace = settings.leastPace.value_or(mayBeDrift ? TrackerSettings::LeastShadowPace : 0);
        pace > 0 && LeadOver(track.fixes, pace) < leastWay)
    {
      ++slow;
    }
    else
    {
      tracks.push_back(std::move(track));
    }
  }
  return slow;
}

} // namespace otb::sar
