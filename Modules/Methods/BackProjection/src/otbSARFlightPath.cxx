// SPDX-License-Identifier: Apache-2.0
#include "otbSARFlightPath.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

TimeSpan Intersection(TimeSpan one, TimeSpan other)
{
  return {std::max(one.start, other.start), std::min(one.end, other.end)};
}

/** The same pulses, timed by when `anchor` passes their places. */
FlightPath AbreastOf(const FlightPath& anchor, const std::shared_ptr<const EchoChannel>& channel)
{
  const double time = anchor.Span().At(0.5);
  const Vector3 velocity = anchor.VelocityAt(time);
  const Vector3 ahead = FlightPath(channel).At(time).PhaseCentre() - anchor.At(time).PhaseCentre();
  return FlightPath(channel, velocity.GetNorm() > 0 ? ahead * velocity / velocity.GetSquaredNorm() : 0);
}

/** A channel that is dead or damaged must not keep another from being formed. */
std::shared_ptr<const EchoChannel> OpenIfSound(const PhaseHistory& history, std::size_t channel)
{
  try
  {
    return std::make_shared<const EchoChannel>(history.open(channel));
  }
  catch (const Error&)
  {
    return nullptr;
  }
}

bool AreAlike(const FlightPath& one, const FlightPath& other)
{
  const TimeSpan common = Intersection(one.Span(), other.Span());
  const Pulse& a = one.Nearest(common.At(0.5));
  const Pulse& b = other.Nearest(common.At(0.5));
  return common.Length() > 0.9 * std::max(one.Span().Length(), other.Span().Length()) &&
         std::abs(a.CentreFrequency() - b.CentreFrequency()) + std::abs(a.Bandwidth() - b.Bandwidth()) <
             0.05 * a.Bandwidth() &&
         one.Channel().area == other.Channel().area;
}

} // namespace

FlightPath::FlightPath(std::shared_ptr<const EchoChannel> channel, double lead)
  : m_Channel(std::move(channel)), m_Lead(lead)
{
  const std::vector<Pulse>& pulses = m_Channel->pulses;
  std::vector<double> steps(pulses.size() - 1);
  std::transform(pulses.begin() + 1, pulses.end(), pulses.begin(), steps.begin(),
                 [](const Pulse& next, const Pulse& last) { return next.time - last.time; });
  const auto middle = steps.begin() + (Count() - 2) / 2;
  std::nth_element(steps.begin(), middle, steps.end());
  m_Interval = *middle;
}

TimeSpan FlightPath::Span() const
{
  const auto timeOf = [&](Index pulse) { return m_Channel->pulses[pulse].time + m_Lead; };
  return {1.5 * timeOf(0) - 0.5 * timeOf(1), 1.5 * timeOf(Count() - 1) - 0.5 * timeOf(Count() - 2)};
}

std::pair<Index, double> FlightPath::Around(double time) const
{
  const std::vector<Pulse>& pulses = m_Channel->pulses;
  const double own = time - m_Lead;
  const auto next =
      std::partition_point(pulses.begin() + 1, pulses.end() - 1, [&](const Pulse& pulse) { return pulse.time < own; });
  const auto last = next - 1;
  return {last - pulses.begin(), (own - last->time) / (next->time - last->time)};
}

double FlightPath::StepAfter(Index pulse) const
{
  // One lost pulse is bridged by its neighbours.
  constexpr double longest = 2.5;
  const double step = m_Channel->pulses[pulse + 1].time - m_Channel->pulses[pulse].time;
  return step > longest * m_Interval ? m_Interval : step;
}

double FlightPath::PlaceOf(double time) const
{
  const auto [pulse, share] = Around(time);
  return static_cast<double>(pulse) + 0.5 + share;
}

const Pulse& FlightPath::Nearest(double time) const
{
  const auto [pulse, share] = Around(time);
  return m_Channel->pulses[pulse + (share > 0.5 ? 1 : 0)];
}

Antennas FlightPath::At(double time) const
{
  const auto [pulse, share] = Around(time);
  const Pulse& last = m_Channel->pulses[pulse];
  const Pulse& next = m_Channel->pulses[pulse + 1];
  return {last.transmitter + (next.transmitter - last.transmitter) * share,
          last.receiver + (next.receiver - last.receiver) * share};
}

Vector3 FlightPath::VelocityAt(double time) const
{
  const double step = std::max(Span().Length() / 100, m_Interval);
  return (At(time + step).PhaseCentre() - At(time - step).PhaseCentre()) / (2 * step);
}

ChannelGroup ChannelGroup::Of(const PhaseHistory& history, std::size_t channel)
{
  const auto own = std::make_shared<const EchoChannel>(history.open(channel));
  std::optional<ChannelGroup> group;
  for (std::size_t index = 0; index < history.channels.size(); ++index)
  {
    const auto other = index == channel ? own : OpenIfSound(history, index);
    if (!other)
    {
      continue;
    }
    if (group)
    {
      const FlightPath path = AbreastOf(group->anchor, other);
      group->common = AreAlike(group->anchor, path) ? Intersection(group->common, path.Span()) : group->common;
      continue;
    }
    const FlightPath anchor(other);
    if (const FlightPath path = AbreastOf(anchor, own); index == channel || AreAlike(anchor, path))
    {
      group = {index, anchor, path, anchor.Span()};
    }
  }
  return group.value();
}

} // namespace otb::sar
