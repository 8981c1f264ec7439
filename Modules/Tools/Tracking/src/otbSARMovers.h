// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMovers_h
#define otbSARMovers_h

#include "otbSARTracker.h"
#include "otbSARTrail.h"

namespace otb::sar
{

/** Of the contrast that a track needs: what will do for one that is fast, and for a sighting that lingers. */
constexpr double FaintShare = 5.0 / 7;

/** Joins the trails, and adds those that are movers to `tracks`, which may hold the echoes already. Returns how many
 * others failed by their pace alone. */
Index KeepMovers(std::vector<Trail> trails, Track::Source source, const TrackerSettings& settings,
                 std::vector<Track>& tracks);

} // namespace otb::sar

#endif
