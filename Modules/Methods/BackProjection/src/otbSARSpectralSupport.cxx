// SPDX-License-Identifier: Apache-2.0
#include "otbSARSpectralSupport.h"

#include <boost/math/tools/roots.hpp>

namespace otb::sar
{
namespace
{

constexpr int ApertureSteps = 64;
constexpr int BandSteps = 32;

} // namespace

SpectralSupport::SpectralSupport(const Apertures& apertures, const GroundAxes& axes, const Vector3& point, int frame)
{
  const FlightPath& path = apertures.channels.anchor;
  const TimeSpan aperture = apertures.FrameOf(apertures.WholeAt(point), frame);
  for (int step = 0; step <= ApertureSteps; ++step)
  {
    const double time = aperture.At(static_cast<double>(step) / ApertureSteps);
    const Pulse& pulse = path.Nearest(time);
    m_Lines.push_back(
        {axes.Of(path.At(time).SightOf(point)), pulse.CentreFrequency(), pulse.Bandwidth() * apertures.bandShare});
  }
  const Point middle = m_Lines[ApertureSteps / 2].gradient;
  std::vector<double> edges;
  for (const auto& [gradient, frequency, bandwidth] : m_Lines)
  {
    const double along =
        (gradient.x * middle.x + gradient.y * middle.y) / std::max(middle.x * middle.x + middle.y * middle.y, 1e-12);
    edges.insert(edges.end(), {along * (frequency - bandwidth / 2), along * (frequency + bandwidth / 2)});
  }
  const auto [lowest, highest] = std::minmax_element(edges.begin(), edges.end());
  m_Carrier = (*lowest + *highest) / 2;
}

Point SpectralSupport::Extent() const
{
  const Point middle = m_Lines[ApertureSteps / 2].gradient;
  Point reach;
  for (const auto& [gradient, frequency, bandwidth] : m_Lines)
  {
    for (const double edge : {frequency - bandwidth / 2, frequency + bandwidth / 2})
    {
      reach = {std::max(reach.x, std::abs(edge * gradient.x - m_Carrier * middle.x)),
               std::max(reach.y, std::abs(edge * gradient.y - m_Carrier * middle.y))};
    }
  }
  return {2 * reach.x / SpeedOfLight, 2 * reach.y / SpeedOfLight};
}

double SpectralSupport::HalfPowerWidth(const Taper& taper, double Point::*axis) const
{
  std::vector<std::pair<double, double>> samples;
  for (int step = 0; step <= ApertureSteps; ++step)
  {
    const auto& [gradient, frequency, bandwidth] = m_Lines[step];
    const double weight = taper(static_cast<double>(step) / ApertureSteps) * (step % ApertureSteps == 0 ? 0.5 : 1);
    for (int part = 0; part < BandSteps; ++part)
    {
      const double place = (part + 0.5) / BandSteps;
      samples.emplace_back(weight * taper(place) / (ApertureSteps * BandSteps),
                           2 * M_PI * gradient.*axis * (frequency + (place - 0.5) * bandwidth) / SpeedOfLight);
    }
  }
  const auto aboveHalf = [&](double distance)
  {
    std::complex<double> sum;
    for (const auto& [weight, wavenumber] : samples)
    {
      sum += weight * std::polar(1.0, wavenumber * distance);
    }
    return std::norm(sum) - 0.5;
  };
  double inside = 0;
  double outside = 0.1 / (Extent().*axis);
  for (int step = 0; step < 60 && std::isfinite(outside); ++step, inside = outside, outside *= 1.5)
  {
    if (aboveHalf(outside) < 0)
    {
      const auto [low, high] =
          boost::math::tools::bisect(aboveHalf, inside, outside, boost::math::tools::eps_tolerance<double>(12));
      return low + high;
    }
  }
  return std::numeric_limits<double>::infinity();
}

Point SpectralSupport::Resolution(const Taper& taper) const
{
  return {HalfPowerWidth(taper, &Point::x), HalfPowerWidth(taper, &Point::y)};
}

} // namespace otb::sar
