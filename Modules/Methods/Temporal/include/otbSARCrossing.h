// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCrossing_h
#define otbSARCrossing_h

#include "otbSARSeriesSummary.h"

namespace otb::sar
{

/** Whether a map has a valley at the crossing time, and a peak on either side. */
enum class TwinPeaks : std::uint8_t
{
  Absent,
  /** The map has that shape as far as it reaches, but ends before one of the peaks. */
  Cut,
  Seen
};

/** What a flagged pixel's series tells of the mover. */
struct Crossing
{
  /** When the mover crossed the pixel's centre, in frames from 0. That may lie a little outside the sequence. */
  float time = LeftOut;
  /** The step at which the map peaks, and the windows of that map. */
  std::int16_t peak = 0;
  WindowPair windows{};
  TwinPeaks twinPeaks = TwinPeaks::Absent;
  /** The echo beats with the clutter, which widens the spread of the values and hardly moves their mean. */
  bool beats = false;
};

/** The valley is found as the peak of the sinc that best fits the series near the map's peak. That is far less noisy
 * than the map, and works where the sequence cuts one of the twin peaks off. */
Crossing FindCrossing(const FrameMapper& mapper, const std::vector<float>& series, const WindowPair& windows,
                      Polarity polarity);

/** How far along azimuth FollowsTrack and FindMotion look. */
constexpr Index TrackReach = 4;

/** The neighbourhood rule: the pixel and its neighbours along azimuth have twin peaks, one after the other, and one of
 * them shows both. */
bool FollowsTrack(const PlaneView<const Crossing>& crossings, Index x, Index y, Axis azimuth);

struct Motion
{
  float time = LeftOut;
  /** The frames from one pixel's crossing to the next one's. */
  float delay = 0;
  /** How well the time and the delay are known, from 0 to 1. */
  float weight = 0;
  /** The delay across azimuth, which FindMotion leaves to a second call. */
  float crossDelay = 0;
};

/** Fits one response, moving at a steady pace, to the series of a pixel and of its neighbours along azimuth, flagged or
 * not. `lines` has those from -TrackReach to TrackReach; a missing one is empty. */
Motion FindMotion(const std::vector<std::vector<float>>& lines, const Crossing& crossing, Polarity polarity);

} // namespace otb::sar

#endif
