// SPDX-License-Identifier: Apache-2.0
#include "otbSARSegments.h"

namespace otb::sar
{

Segments::Segments(const ImagingPlan& plan) : m_Path(plan.GetApertures().channels.own), m_Taper(plan.GetTaper())
{
  const Apertures& apertures = plan.GetApertures();
  const Index pulses = m_Path.Count();
  const TimeSpan whole = apertures.WholeAt(plan.Centre());
  cuts = {0, pulses};
  for (int frame = 0; frame < apertures.frames && !apertures.Slides(); ++frame)
  {
    const TimeSpan aperture = apertures.FrameOf(whole, frame);
    for (const double time : {aperture.start, aperture.end})
    {
      const double pulse = std::clamp(PulseAt(time), 0.0, static_cast<double>(pulses));
      cuts.insert(cuts.end(), {static_cast<Index>(std::floor(pulse)), static_cast<Index>(std::ceil(pulse))});
    }
  }
  if (apertures.Slides() || !m_Taper.IsFlat())
  {
    // A weighting in this many steps has grating lobes of -49 and -37 dB.
    const double steps = apertures.frames == 1 ? 128 : 32;
    const double length = apertures.FrameOf(whole, 0).Length() / m_Path.Interval();
    const auto step = static_cast<Index>(std::clamp(length / steps, 1.0, static_cast<double>(pulses)));
    for (Index cut = 0; cut < pulses; cut += step)
    {
      cuts.push_back(cut);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  double place = 0;
  for (Index pulse = 0; pulse < pulses; ++pulse)
  {
    places.insert(places.end(), cuts[places.size()] == pulse ? 1 : 0, place);
    const double steps =
        m_Path.StepAfter(std::max<Index>(pulse - 1, 0)) + m_Path.StepAfter(std::min(pulse, pulses - 2));
    place += m_Taper.IsFlat() ? 1 : steps / (2 * m_Path.Interval());
  }
  places.push_back(place);
}

double Segments::PulseAt(double time) const
{
  const double pulse = m_Path.PlaceOf(time);
  return std::abs(pulse - std::round(pulse)) < 1e-3 ? std::round(pulse) : pulse;
}

Segments::Reach Segments::ReachOf(TimeSpan aperture) const
{
  const auto placeAt = [&](double time)
  {
    const double pulse = PulseAt(time);
    const Index next = std::upper_bound(cuts.begin() + 1, cuts.end() - 1, pulse) - cuts.begin();
    const double rate = (places[next] - places[next - 1]) / static_cast<double>(cuts[next] - cuts[next - 1]);
    return places[next - 1] + (pulse - static_cast<double>(cuts[next - 1])) * rate;
  };
  return {placeAt(aperture.start), placeAt(aperture.end)};
}

double Segments::WeightOf(Reach reach, Index segment) const
{
  const double start = places[segment];
  const double end = places[segment + 1];
  const auto pulses = static_cast<double>(cuts[segment + 1] - cuts[segment]);
  const double covered = std::min(end, reach.last) - std::max(start, reach.first);
  if (covered <= 0 || m_Taper.IsFlat())
  {
    return std::max(covered, 0.0) / pulses;
  }
  const double length = reach.last - reach.first;
  return (m_Taper.Integral((end - reach.first) / length) - m_Taper.Integral((start - reach.first) / length)) * length /
         pulses;
}

double Segments::TotalWeightOf(Reach reach) const
{
  const double length = reach.last - reach.first;
  return length * (m_Taper.Integral((places.back() - reach.first) / length) - m_Taper.Integral(-reach.first / length));
}

} // namespace otb::sar
