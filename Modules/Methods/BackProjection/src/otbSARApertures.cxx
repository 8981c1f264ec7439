// SPDX-License-Identifier: Apache-2.0
#include "otbSARApertures.h"

namespace otb::sar
{

TimeSpan Apertures::WholeAt(const Vector3& point) const
{
  const TimeSpan& recorded = channels.common;
  if (!Slides())
  {
    return recorded;
  }
  const TimeSpan dwell = channels.anchor.Channel().dwell(point);
  const double length = std::min(dwell.Length(), recorded.Length());
  if (!(length > 0 && std::abs(dwell.At(0.5) - recorded.At(0.5)) < 1e3 * recorded.Length()))
  {
    return {recorded.start, recorded.start};
  }
  // A dwell that is longer than the recording keeps the part nearest to it.
  const double start = std::max(dwell.start, std::min(recorded.start, dwell.end - length));
  return {start, start + length};
}

TimeSpan Apertures::FrameOf(TimeSpan whole, int frame) const
{
  const double share = 1 / (1 + (frames - 1) * (1 - overlap));
  const double middle = share * (0.5 + frame * (1 - overlap));
  return {whole.At(middle - share * apertureShare / 2), whole.At(middle + share * apertureShare / 2)};
}

std::vector<int> Apertures::SomeFrames() const
{
  const int count = std::min(frames, 9);
  std::vector<int> chosen(count);
  std::generate(chosen.begin(), chosen.end(),
                [&, index = 0]() mutable { return index++ * (frames - 1) / std::max(count - 1, 1); });
  return chosen;
}

std::vector<FrameGroup> Apertures::Groups() const
{
  // Under a sliding beam, all frames of a tile draw on the same pulses.
  const Index most = Slides() ? frames : std::llround(6 / (1 - overlap)) - 2;
  const auto size = static_cast<int>(DivideRoundingUp(frames, DivideRoundingUp(frames, most)));
  std::vector<FrameGroup> groups;
  for (int first = 0; first < frames; first += size)
  {
    groups.push_back({first, std::min(size, frames - first)});
  }
  return groups;
}

bool Apertures::IsRecorded(TimeSpan aperture) const
{
  return aperture.Length() > 0 && aperture.At(0.5) >= channels.common.start && aperture.At(0.5) <= channels.common.end;
}

bool Apertures::HasFixedReference() const
{
  const std::vector<Pulse>& pulses = channels.anchor.Channel().pulses;
  return (pulses.front().reference - pulses.back().reference).GetSquaredNorm() < 1e-6;
}

Vector3 Apertures::TurnAt(const Vector3& point, double time) const
{
  // Over several pulses, since their positions may be rounded.
  const FlightPath& path = channels.anchor;
  const double pulses = std::max(static_cast<double>(path.Count()) / 200, 1.0);
  const double step = pulses * path.Interval();
  return (path.At(time + step).SightOf(point) - path.At(time - step).SightOf(point)) / (2 * pulses);
}

bool Apertures::IsUnambiguous(const Vector3& point, double time) const
{
  const Pulse& pulse = channels.anchor.Nearest(time);
  const double offset = pulse.PathTo(point) - pulse.PathTo(pulse.reference) - (pulse.swath[0] + pulse.swath[1]) / 2;
  if (!(std::abs(offset) <= pulse.AmbiguousPath() / 2))
  {
    return false;
  }
  // Ground on the other side of the track has the same paths. With antennas far apart, the mirror lies elsewhere.
  const Vector3 aside = itk::CrossProduct(channels.anchor.VelocityAt(time), up);
  if ((pulse.transmitter - pulse.receiver).GetNorm() < 0.05 * pulse.PathTo(point) &&
      ((point - pulse.PhaseCentre()) * aside) * ((pulse.reference - pulse.PhaseCentre()) * aside) < 0)
  {
    return false;
  }
  const double pathPerPulse = TurnAt((point + pulse.reference) / 2, time) * (point - pulse.reference);
  return !isDopplerLimited || std::abs(pathPerPulse) * pulse.CentreFrequency() <= SpeedOfLight / 2;
}

std::array<double, 2> Apertures::AmbiguitiesAt(const Vector3& point, double time,
                                               const std::array<Vector3, 2>& directions) const
{
  const Pulse& pulse = channels.anchor.Nearest(time);
  return {pulse.AmbiguousPath() / std::abs(pulse.SightOf(point) * directions[0]),
          SpeedOfLight / pulse.CentreFrequency() / std::abs(TurnAt(point, time) * directions[1])};
}

} // namespace otb::sar
