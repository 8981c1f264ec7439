// SPDX-License-Identifier: Apache-2.0
#include "otbSARImagingPlan.h"

#include "otbSARError.h"
#include "otbSARImagingChecks.h"
#include "otbSARSpectralSupport.h"

#include <numeric>

namespace otb::sar
{
namespace
{

// Over the fewest pixels that hold the spectrum.
constexpr double Oversampling = 1.5;
constexpr double LongestSide = 1e6;

Apertures AperturesOf(const PhaseHistory& history, const ImagingSettings& settings)
{
  CheckRange("The channel", static_cast<double>(settings.channel), 0, static_cast<double>(history.channels.size() - 1));
  CheckRange("The number of frames", settings.frames, 1, ImagingSettings::MaximumFrames);
  CheckRange("The overlap", settings.overlap, 0, ImagingSettings::MaximumOverlap);
  for (const auto& [name, lengths] : {std::pair{"The resolution", settings.resolution},
                                      {"The spacing", settings.spacing},
                                      {"The size", settings.size}})
  {
    CheckRange(name, lengths ? lengths->x : 1, 1e-4, 2e6);
    CheckRange(name, lengths ? lengths->y : 1, 1e-4, 2e6);
  }
  CheckRange("The longitude", settings.lonLat.value_or(Point()).x, -180, 360);
  CheckRange("The latitude", settings.lonLat.value_or(Point()).y, -90, 90);
  CheckRange("The offset", std::hypot(settings.offset.x, settings.offset.y), 0, 2e6);
  CheckRange("The height", settings.height.value_or(0), -1e4, 1e5);
  return {ChannelGroup::Of(history, settings.channel), settings.frames, settings.overlap};
}

Vector3 CentreOf(const PhaseHistory& history, const std::vector<Vector3>& area, const ImagingSettings& settings)
{
  Vector3 centre = area.empty()
                       ? history.origin
                       : std::accumulate(area.begin(), area.end(), Vector3(0.0)) / static_cast<double>(area.size());
  if (!history.isPlaced)
  {
    if (settings.lonLat)
    {
      throw Error("These echoes have no place on Earth. Give the centre in metres east and north.");
    }
    centre[2] = settings.height.value_or(centre[2]);
    return GroundAxes::NorthUp(centre, false).At(settings.offset);
  }
  const double height = settings.height.value_or(PlaceOf(history.origin).height);
  centre = EarthCentred({settings.lonLat.value_or(PlaceOf(centre).lonLat), height});
  return EarthCentred({PlaceOf(GroundAxes::NorthUp(centre, true).At(settings.offset)).lonLat, height});
}

GroundAxes AxesOfRadar(const Apertures& apertures, const GroundAxes& northUp)
{
  const TimeSpan whole = apertures.WholeAt(northUp.centre);
  if (whole.Length() <= 0)
  {
    RefuseUnseen();
  }
  const Point sight = northUp.Of(apertures.channels.anchor.At(whole.At(0.5)).SightOf(northUp.centre));
  const Vector3 across = northUp.right * sight.y - northUp.top * sight.x;
  // The line of sight turns against the flight, and so towards the top.
  const double turn = apertures.TurnAt(northUp.centre, whole.At(0.5)) * across;
  if (!(across.GetNorm() > 0.02 && std::abs(turn) > 1e-14))
  {
    throw Error("The radar looks straight down on the centre, or does not move across it, so no image can be formed. "
                "Give a centre beside the flight path.");
  }
  return northUp.TurnedTo(across * (turn > 0 ? 1.0 : -1.0));
}

double RoundedDown(double value)
{
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::floor(value / unit) * unit;
}

std::string Sides(Point metres)
{
  return Text(std::setprecision(4), metres.x, " x ", metres.y, " m");
}

} // namespace

ImagingPlan::ImagingPlan(const PhaseHistory& history, const ImagingSettings& settings)
  : m_Apertures(AperturesOf(history, settings)),
    m_Taper(settings.weighting),
    m_Axes(AxesOfRadar(m_Apertures,
                       GroundAxes::NorthUp(CentreOf(history, m_Apertures.channels.anchor.Channel().area, settings),
                                           history.isPlaced))),
    m_Grid(LayGrid(settings))
{
  CheckCoverage(settings.size || settings.lonLat || settings.offset.x != 0 || settings.offset.y != 0);
  RequireEnoughEchoes();
  m_Findings.Add(CheckPulses(m_Apertures.channels.own));
  for (int frame = 0; frame < settings.frames; ++frame)
  {
    m_Carriers.push_back(Carrier(frame));
  }
  MakeRecord(history.hasTimes);
}

Point ImagingPlan::Resolution() const
{
  return SpectralSupport(m_Apertures, m_Axes, m_Axes.centre, m_Apertures.frames / 2).Resolution(m_Taper);
}

std::array<double, 2> ImagingPlan::Ambiguities() const
{
  return m_Apertures.AmbiguitiesAt(m_Axes.centre, m_Apertures.WholeAt(m_Axes.centre).At(0.5),
                                   {m_Axes.right, m_Axes.top});
}

double ImagingPlan::DelayPerMetre() const
{
  return m_Apertures.WholeAt(m_Axes.At({0, -0.5})).At(0.5) - m_Apertures.WholeAt(m_Axes.At({0, 0.5})).At(0.5);
}

void ImagingPlan::Narrow(Point resolution)
{
  if (const Point best = Resolution(); best.x > 1.02 * resolution.x || best.y > 1.02 * resolution.y)
  {
    m_Findings.warnings.push_back(Text("The echoes resolve no finer than ", Sides(best), "."));
  }
  // In a wide aperture, each of the two shares bears on both widths.
  for (int round = 0; round < 3; ++round)
  {
    const Point now = Resolution();
    m_Apertures.bandShare = std::min(m_Apertures.bandShare * now.x / resolution.x, 1.0);
    m_Apertures.apertureShare = std::min(m_Apertures.apertureShare * now.y / resolution.y, 1.0);
  }
}

Point ImagingPlan::DefaultSize() const
{
  const std::vector<Vector3>& area = m_Apertures.channels.anchor.Channel().area;
  Point half;
  for (const Vector3& corner : area)
  {
    const Point step = m_Axes.Of(corner - (area[0] + area[2]) / 2);
    half = {std::max(half.x, std::abs(step.x)), std::max(half.y, std::abs(step.y))};
  }
  if (half.x > 0)
  {
    return {2 * half.x, 2 * half.y};
  }
  // What CPHD asks of its own sampling.
  constexpr double guard = 1.2;
  const auto [range, azimuth] = Ambiguities();
  return {range / guard, azimuth / guard};
}

Point ImagingPlan::CoarsestSpacing(Point size) const
{
  Point extent;
  for (const Point place : Lattice({-1, -1, 2, 2}, 2))
  {
    const Vector3 point = m_Axes.At({place.x * size.x / 2, place.y * size.y / 2});
    for (const int frame : m_Apertures.SomeFrames())
    {
      if ((place.x == 0 && place.y == 0) || Shows(point, m_Apertures.WholeAt(point), frame))
      {
        const Point own = SpectralSupport(m_Apertures, m_Axes, point, frame).Extent();
        extent = {std::max(extent.x, own.x), std::max(extent.y, own.y)};
      }
    }
  }
  return {1 / extent.x, 1 / extent.y};
}

GroundGrid ImagingPlan::LayGrid(const ImagingSettings& settings)
{
  m_Apertures.up = m_Axes.Up();
  // A sliding beam keeps the places that give the same pulses apart, unless it lights them at much the same time.
  const TimeSpan whole = m_Apertures.WholeAt(m_Axes.centre);
  m_Apertures.isDopplerLimited = m_Apertures.Slides()
                                     ? std::abs(DelayPerMetre()) * Ambiguities()[1] < whole.Length() / 2
                                     : m_Apertures.HasFixedReference();
  if (settings.resolution)
  {
    Narrow(*settings.resolution);
  }
  const Point size = settings.size ? *settings.size : DefaultSize();
  const Point coarsest = CoarsestSpacing(size);
  Point spacing{coarsest.x / Oversampling, coarsest.y / Oversampling};
  if (settings.frames > 1)
  {
    // The temporal kernel follows a mover from pixel to pixel along azimuth, and does best with a few to a cell. The
    // outer frames of a wide band need more, since they are turned against the grid.
    spacing.y = std::min(coarsest.y / 1.1, Resolution().y / 2);
  }
  spacing = {RoundedDown(spacing.x), RoundedDown(spacing.y)};
  if (const double finer = std::min(spacing.x, spacing.y); std::max(spacing.x, spacing.y) < 1.3 * finer)
  {
    spacing = {finer, finer};
  }
  spacing = settings.spacing.value_or(spacing);
  if (spacing.x > 1.01 * coarsest.x || spacing.y > 1.01 * coarsest.y)
  {
    m_Findings.warnings.push_back(Text("The pixels are coarser than the ", Sides(coarsest),
                                       " that these echoes need, so a small target may fall between them. Give a finer "
                                       "spacing, or a coarser resolution."));
  }
  const Point pixels{std::ceil(size.x / spacing.x - 1e-6), std::ceil(size.y / spacing.y - 1e-6)};
  if (!(pixels.x >= 1 && pixels.y >= 1 && pixels.x <= LongestSide && pixels.y <= LongestSide))
  {
    throw Error("The image would have ", Fixed(pixels.x, 0), " x ", Fixed(pixels.y, 0),
                " pixels, and a side may have 1 to ", static_cast<Index>(LongestSide),
                ". Give another size or spacing.");
  }
  GroundGrid grid(m_Axes, spacing, {0, 0, static_cast<Index>(pixels.x), static_cast<Index>(pixels.y)});
  const Point down = GroundAxes::NorthUp(m_Axes.centre, m_Axes.isPlaced).Of(-m_Axes.top);
  m_Record.bearing = std::fmod(std::atan2(down.x, down.y) * 180 / M_PI + 360, 360);
  m_Findings.notes.push_back(Text("The image has ", grid.Image().width, " x ", grid.Image().height, " pixels of ",
                                  Sides(spacing), " in ground range and azimuth, at a height of ",
                                  Fixed(m_Axes.isPlaced ? PlaceOf(m_Axes.centre).height : m_Axes.centre[2], 1),
                                  " m. Its rows advance towards ", Fixed(*m_Record.bearing, 1), " degrees."));
  return grid;
}

bool ImagingPlan::Shows(const Vector3& point, TimeSpan whole, int frame) const
{
  const TimeSpan aperture = m_Apertures.FrameOf(whole, frame);
  return m_Apertures.IsRecorded(aperture) && m_Apertures.IsUnambiguous(point, aperture.At(0.5));
}

SmoothField<double> ImagingPlan::Carrier(int frame) const
{
  const double column = static_cast<double>(m_Grid.Image().width) / 2;
  const double middleRow = static_cast<double>(m_Grid.Image().height) / 2;
  const auto antennasOf = [&](double row)
  {
    const TimeSpan whole = m_Apertures.WholeAt(m_Grid.PositionOf({column, row}));
    return m_Apertures.channels.anchor.At(m_Apertures.FrameOf(whole, frame).At(0.5));
  };
  // The path grows from the centre along azimuth and then along range, always as seen from the middle of the aperture.
  const auto pathAlongAzimuth = [&, steps = m_Apertures.Slides() ? 16 : 1](double row)
  {
    double path = 0;
    for (int step = 0; step < steps; ++step)
    {
      const auto rowAt = [&](double share) { return middleRow + (row - middleRow) * (step + share) / steps; };
      const Antennas antennas = antennasOf(rowAt(0.5));
      path += antennas.PathTo(m_Grid.PositionOf({column, rowAt(1)})) -
              antennas.PathTo(m_Grid.PositionOf({column, rowAt(0)}));
    }
    return path;
  };
  const double frequency = SpectralSupport(m_Apertures, m_Axes, m_Axes.centre, frame).Carrier();
  std::optional<double> row;
  Antennas antennas;
  double start = 0;
  return {m_Grid.Domain(), [&](Point pixel)
          {
            if (std::exchange(row, pixel.y) != pixel.y)
            {
              antennas = antennasOf(pixel.y);
              start = pathAlongAzimuth(pixel.y) - antennas.PathTo(m_Grid.PositionOf({column, pixel.y}));
            }
            return (start + antennas.PathTo(m_Grid.PositionOf(pixel))) * frequency / SpeedOfLight;
          }};
}

void ImagingPlan::MakeRecord(bool hasTimes)
{
  const ChannelGroup& channels = m_Apertures.channels;
  const int frames = m_Apertures.frames;
  const TimeSpan whole = m_Apertures.WholeAt(m_Axes.centre);
  const Point resolution = Resolution();
  m_Record.resolutions = {resolution.x, resolution.y};
  m_Record.wavelength = SpeedOfLight / channels.anchor.Nearest(whole.At(0.5)).CentreFrequency();
  m_Record.bandwidth = m_Apertures.bandShare * channels.anchor.Nearest(whole.At(0.5)).Bandwidth();
  const TimeSpan middle = m_Apertures.FrameOf(whole, frames / 2);
  const Vector3 turn =
      channels.anchor.At(middle.end).SightOf(m_Axes.centre) - channels.anchor.At(middle.start).SightOf(m_Axes.centre);
  m_Record.azimuthBandwidth = turn * m_Axes.top / *m_Record.wavelength;
  m_Record.slantRange = channels.anchor.At(whole.At(0.5)).PathTo(m_Axes.centre) / 2;
  m_Record.isSubapertures = frames > 1;
  m_Findings.notes.push_back(Text(frames > 1 ? "A frame" : "It", " resolves ", Sides(resolution), " at 3 dB."));
  if (!hasTimes)
  {
    return;
  }
  m_Record.platformSpeed = channels.anchor.VelocityAt(whole.At(0.5)).GetNorm();
  m_Record.alongTrack = channels.own.Lead() * *m_Record.platformSpeed;
  m_Record.delayPerMetre = DelayPerMetre();
  m_Record.apertureTime = m_Apertures.FrameOf(whole, 0).Length();
  for (int frame = 0; frame < frames; ++frame)
  {
    m_Record.times.push_back(m_Apertures.FrameOf(whole, frame).At(0.5));
  }
  if (frames > 1)
  {
    m_Findings.notes.push_back(Text("The frames last ", *m_Record.apertureTime, " s each, and lie ",
                                    m_Record.times[1] - m_Record.times[0], " s apart."));
  }
}

} // namespace otb::sar
