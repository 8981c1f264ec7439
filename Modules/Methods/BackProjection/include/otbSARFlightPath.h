// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFlightPath_h
#define otbSARFlightPath_h

#include "otbSARPhaseHistory.h"

#include <memory>

namespace otb::sar
{

/** A channel's pulses as functions of time. Beyond its ends the path goes straight on. */
class FlightPath
{
public:
  /** `lead` is added to the times of the pulses. */
  explicit FlightPath(std::shared_ptr<const EchoChannel> channel, double lead = 0);

  const EchoChannel& Channel() const
  {
    return *m_Channel;
  }

  Index Count() const
  {
    return static_cast<Index>(m_Channel->pulses.size());
  }

  double Lead() const
  {
    return m_Lead;
  }

  /** The median time from one pulse to the next. */
  double Interval() const
  {
    return m_Interval;
  }

  /** From half a pulse before the first to half a pulse after the last. */
  TimeSpan Span() const;

  /** The time from a pulse to the next; but across a gap, the usual interval. */
  double StepAfter(Index pulse) const;

  /** Pulse n lasts from n to n + 1. */
  double PlaceOf(double time) const;
  const Pulse& Nearest(double time) const;
  Antennas At(double time) const;

  /** Of the phase centre. */
  Vector3 VelocityAt(double time) const;

private:
  /** The first of the two pulses around a time, and how much of the way to the second it lies. */
  std::pair<Index, double> Around(double time) const;

  std::shared_ptr<const EchoChannel> m_Channel;
  double m_Lead;
  double m_Interval;
};

/** The channels of a collection that see the same ground with the same band from the same aperture, such as those of an
 * along-track pair. Their images share one grid and one carrier, so that their phases can be compared. */
struct ChannelGroup
{
  /** The first of them in the file, which lays the grid and whose time counts. */
  std::size_t first = 0;
  FlightPath anchor;
  /** The one that was asked for. At any time, it is abreast of the anchor. */
  FlightPath own;
  /** The aperture that all have. */
  TimeSpan common;

  /** Throws Error. */
  static ChannelGroup Of(const PhaseHistory& history, std::size_t channel);
};

} // namespace otb::sar

#endif
