// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApertures_h
#define otbSARApertures_h

#include "otbSARFlightPath.h"

namespace otb::sar
{

/** Frames that are summed together. */
struct FrameGroup
{
  int first = 0;
  int count = 0;
};

/** Which echoes make each frame of each point on the ground. Times are those of the group's anchor.
 *
 * A point's whole aperture is the time for which the beam lights it. N frames that overlap by o each take a share
 * 1 / (1 + (N - 1)(1 - o)) of that. */
struct Apertures
{
  ChannelGroup channels;
  int frames = 1;
  double overlap = 0;
  /** The middle parts of the band, and of a frame's aperture, that are used. */
  double bandShare = 1;
  double apertureShare = 1;
  /** The normal of the ground. */
  Vector3 up{0.0};
  /** Whether the reference point tells which of the places that give the same pulses is meant. Under a beam that slides
   * past them in turn it need not. */
  bool isDopplerLimited = false;

  /** Whether the aperture differs from point to point, as in a stripmap. */
  bool Slides() const
  {
    return static_cast<bool>(channels.anchor.Channel().dwell);
  }

  /** It may reach beyond the recording, and has no length for a point that is never lit. */
  TimeSpan WholeAt(const Vector3& point) const;
  TimeSpan FrameOf(TimeSpan whole, int frame) const;

  /** The first, the last, and a few between. */
  std::vector<int> SomeFrames() const;

  /** Small groups leave room for large tiles, but the pulses that two groups share are summed twice. The first is the
   * largest. */
  std::vector<FrameGroup> Groups() const;

  /** Whether at least half of an aperture is recorded. */
  bool IsRecorded(TimeSpan aperture) const;

  /** Whether the samples of a pulse, and the pulses around it, tell a point from all others that the file is for. */
  bool IsUnambiguous(const Vector3& point, double time) const;

  /** Metres of a direction after which the ground repeats around a point: by the samples of a pulse, and by pulses. */
  std::array<double, 2> AmbiguitiesAt(const Vector3& point, double time,
                                      const std::array<Vector3, 2>& directions) const;

  /** How the gradient of the path to a point turns from one pulse to the next. */
  Vector3 TurnAt(const Vector3& point, double time) const;

  /** Whether every pulse has the same reference point. */
  bool HasFixedReference() const;
};

} // namespace otb::sar

#endif
