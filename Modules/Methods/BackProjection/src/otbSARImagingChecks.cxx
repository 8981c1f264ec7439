// SPDX-License-Identifier: Apache-2.0
// What an ImagingPlan refuses, and what it warns of.
#include "otbSARImagingChecks.h"

#include "otbSARError.h"

namespace otb::sar
{

void RefuseUnseen()
{
  throw Error("The echoes do not show the ground that is asked for. Check its centre and its height, or leave them "
              "out.");
}

Findings CheckPulses(const FlightPath& path)
{
  Findings findings = path.Channel().findings;
  double missing = 0;
  const std::vector<Pulse>& pulses = path.Channel().pulses;
  for (Index pulse = 0; pulse + 1 < path.Count(); ++pulse)
  {
    missing += (pulses[pulse + 1].time - pulses[pulse].time - path.StepAfter(pulse)) / path.Span().Length();
  }
  if (missing > 0.005)
  {
    findings.warnings.push_back(Text("Pulses are missing for ", std::lround(100 * missing),
                                     " % of the aperture. That raises the sidelobes, and may leave frames NaN."));
  }
  return findings;
}

void ImagingPlan::CheckCoverage(bool isChosen)
{
  double all = 0;
  double shown = 0;
  double inSwath = 0;
  for (const Point pixel : Lattice(m_Grid.Image(), 32))
  {
    const Vector3 point = m_Grid.PositionOf(pixel);
    const TimeSpan whole = m_Apertures.WholeAt(point);
    for (const int frame : m_Apertures.SomeFrames())
    {
      ++all;
      if (Shows(point, whole, frame))
      {
        const Pulse& pulse = m_Apertures.channels.anchor.Nearest(m_Apertures.FrameOf(whole, frame).At(0.5));
        const double path = pulse.PathTo(point) - pulse.PathTo(pulse.reference);
        ++shown;
        inSwath += path >= pulse.swath[0] && path <= pulse.swath[1] ? 1 : 0;
      }
    }
  }
  if (shown == 0)
  {
    RefuseUnseen();
  }
  // The box around an image area that is turned may have such corners.
  std::vector<std::string>& lines = isChosen || inSwath < all / 2 ? m_Findings.warnings : m_Findings.notes;
  const auto percent = [&](double count) { return std::ceil(100 * count / all); };
  if (shown < all)
  {
    lines.push_back(Text("About ", percent(all - shown),
                         " % of the pixels are NaN: the beam does not light them, or the sampling cannot tell them "
                         "from other ground."));
  }
  if (inSwath < shown)
  {
    lines.push_back(Text("About ", percent(shown - inSwath),
                         " % of the pixels lie outside the swath that the file has kept, and may be dark."));
  }
  const double length =
      (m_Grid.PositionOf({0, static_cast<double>(m_Grid.Image().height)}) - m_Grid.PositionOf({0, 0})).GetNorm();
  const double period = Ambiguities()[1];
  if (!m_Apertures.Slides() && !m_Apertures.HasFixedReference() && length > period)
  {
    m_Findings.warnings.push_back(Text("The reference point moves, but the file does not say when each place is lit. "
                                       "So every target shows again each ",
                                       std::lround(period), " m along azimuth."));
  }
}

void ImagingPlan::RequireEnoughEchoes() const
{
  const FlightPath& path = m_Apertures.channels.own;
  const TimeSpan aperture = m_Apertures.FrameOf(m_Apertures.WholeAt(m_Axes.centre), 0);
  const double pulses = aperture.Length() / path.Interval();
  const double samples = m_Apertures.bandShare * static_cast<double>(path.Nearest(aperture.At(0.5)).samples);
  if (pulses < 1.999 || samples < 1.999)
  {
    throw Error("A frame would have ", Fixed(pulses, 1), " pulses of ", Fixed(samples, 1),
                " samples, and needs two of each. Ask for fewer frames, more overlap, or a finer resolution.");
  }
}

Findings CheckPair(const ImagingPlan& first, const ImagingPlan& second)
{
  const ChannelGroup& one = first.GetApertures().channels;
  const ChannelGroup& other = second.GetApertures().channels;
  if (one.first != other.first)
  {
    throw Error("The two channels differ in their band, their aperture or their image area, so they make no pair. Form "
                "each by itself.");
  }
  const double ahead = first.Record().alongTrack.value_or(0) - second.Record().alongTrack.value_or(0);
  Findings findings{{Text("The phase centre of the first image flies ", std::setprecision(4), std::abs(ahead), " m ",
                          ahead < 0 ? "behind" : "ahead of", " that of the second.")},
                    {}};
  findings.Add(CheckPulses(other.own), "In the second channel: ");
  return findings;
}

} // namespace otb::sar
