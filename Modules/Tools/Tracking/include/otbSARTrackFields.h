// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrackFields_h
#define otbSARTrackFields_h

#include "otbSARLayers.h"
#include "otbSARTrack.h"

namespace otb::sar
{

/** What turns a way in the frames into a speed. */
struct FrameTiming
{
  /** In seconds. It needs a ground that knows metres. */
  std::optional<double> interval;
  /** Set for subapertures, in which an echo runs along azimuth at about twice its mover's speed. A shadow does not. */
  std::optional<Axis> azimuth{};
  /** See ImagingRecord. */
  std::optional<double> platformSpeed{};
  double delayPerMetre = 0;

  /** The velocity of a mover whose image has this one. Both are in metres a second, across and along azimuth. */
  Point VelocityOf(Point image, bool isEcho) const;
};

/** Measures tracks on the ground. */
class TrackFields
{
public:
  /** The ground must outlive this. */
  TrackFields(const GroundModel& ground, const FrameTiming& timing) : m_Ground(ground), m_Timing(timing)
  {
  }

  static std::vector<ObjectField> Fields();
  std::vector<FieldValue> ValuesOf(Index number, const Track& track) const;

private:
  const GroundModel& m_Ground;
  FrameTiming m_Timing;
};

} // namespace otb::sar

#endif
