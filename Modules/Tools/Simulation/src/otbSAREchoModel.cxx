// SPDX-License-Identifier: Apache-2.0
#include "otbSAREchoModel.h"

#include "otbSARClutterSpectrum.h"
#include "otbSARError.h"
#include "otbSARRandom.h"

namespace otb::sar
{
namespace
{

// The ground that the samples and the pulses can tell apart, over that which has clutter.
constexpr double SamplingGuard = 1.25;

Vector3 GroundAt(const GroundModel& ground, Point pixel)
{
  return EarthCentred({ground.ToLonLat(pixel)});
}

} // namespace

double UsualSpeedAt(double altitude)
{
  constexpr double gravity = 3.986004418e14;
  return altitude < 1e5 ? 100 : std::sqrt(gravity / (MeanEarthRadius + altitude));
}

EchoModel::EchoModel(const SceneSettings& scene, const GroundModel& ground, EchoSettings settings)
  : m_Scene(scene), m_Settings(std::move(settings))
{
  const Point middle{static_cast<double>(scene.width) / 2, static_cast<double>(scene.height) / 2};
  const Vector3 centre = GroundAt(ground, middle);
  const Vector3 rowUp = GroundAt(ground, {middle.x, middle.y - 1}) - centre;
  m_Axes = GroundAxes::NorthUp(centre, true).TurnedTo(rowUp);
  m_PixelSize = rowUp.GetNorm();

  const double incidence = m_Settings.incidence * M_PI / 180;
  const double radius = MeanEarthRadius + m_Settings.altitude;
  const double range = std::sqrt(std::pow(radius, 2) - std::pow(MeanEarthRadius * std::sin(incidence), 2)) -
                       MeanEarthRadius * std::cos(incidence);
  m_Radius =
      m_Axes.Up() * (MeanEarthRadius + range * std::cos(incidence)) - m_Axes.right * (range * std::sin(incidence));
  const double cellSeconds = m_Settings.wavelength * range / (2 * m_Settings.platformSpeed);
  m_Cell.y = m_Settings.interval ? cellSeconds / *m_Settings.interval : m_Settings.resolution;
  m_Cell.x = m_Settings.bandwidth ? SpeedOfLight / (2 * *m_Settings.bandwidth * std::sin(incidence)) : m_Cell.y;
  m_Duration = m_Settings.frames * cellSeconds / m_Cell.y;
  if (m_Settings.platformSpeed * m_Duration > range / 2 || m_Cell.x * std::sin(incidence) < m_Settings.wavelength / 2)
  {
    throw Error("The aperture would be wider than 28 degrees, or the band wider than its centre frequency. Ask for "
                "fewer frames, a shorter interval, or a coarser resolution.");
  }
  Sample({2 * middle.x * m_PixelSize, 2 * middle.y * m_PixelSize});

  for (Index mover = 0; mover < scene.targets; ++mover)
  {
    if (scene.targets > scene.width || 5 * TravelOf(mover) / 4 + 2 > scene.height)
    {
      throw Error("The movers do not fit in the scene: they need ", scene.targets, " columns, and one needs ",
                  5 * TravelOf(mover) / 4 + 2, " rows. Ask for fewer or slower movers, or a larger scene.");
    }
    const Vector3 course = m_Settings.baseline ? m_Axes.right : -m_Axes.top;
    m_Scatterers.push_back(ShowingAt(ground, PlaceOfMover(mover), course * SpeedOf(mover), ContrastOf(mover)));
  }
  for (Index point = 0; point < m_Settings.scatterers; ++point)
  {
    PositionEngine engine(scene.seed, Stream::Scatterers, point, 0);
    const TargetLayout::Pixel pixel{engine.Between(0, scene.width - 1), engine.Between(0, scene.height - 1)};
    m_Scatterers.push_back(ShowingAt(ground, pixel, Vector3(0.0), m_Settings.scattererContrast));
  }
}

void EchoModel::Sample(Point size)
{
  const Vector3 radar = RadarAt(0);
  const double range = (radar - m_Axes.centre).GetNorm();
  const double sine = std::sin(m_Settings.incidence * M_PI / 180);
  // Beside the scene there is clutter for the sidelobes, and for the curve of the wavefront.
  const double curve = (size.x * size.x + size.y * size.y) / (4 * range * sine);
  m_Lit = {size.x + 8 * m_Cell.x + curve, size.y + 8 * m_Cell.y + curve};
  // The scene turns in the aperture.
  const double turn = m_Settings.platformSpeed * m_Duration / (2 * range * sine);
  const Point seen{m_Lit.x + turn * m_Lit.y, m_Lit.y + turn * m_Lit.x};
  const double samples = std::ceil(SamplingGuard * seen.x / m_Cell.x);
  const double pulses = m_Settings.frames * std::ceil(SamplingGuard * seen.y / m_Cell.y);
  if (samples > MostSamples || pulses > MostPulses)
  {
    throw Error("The echoes would have ", pulses, " pulses of ", samples, " samples. Ask for a smaller scene.");
  }
  const double bandwidth = SpeedOfLight / (2 * m_Cell.x * sine);
  m_Pulses = static_cast<Index>(pulses);
  m_Pulse.reference = m_Axes.centre;
  m_Pulse.samples = static_cast<Index>(samples);
  m_Pulse.frequencyStep = bandwidth / samples;
  m_Pulse.firstFrequency = SpeedOfLight / m_Settings.wavelength - (bandwidth - m_Pulse.frequencyStep) / 2;
  m_Pulse.swath = {-seen.x * sine, seen.x * sine};
}

Vector3 EchoModel::RadarAt(double time) const
{
  const double angle = time * m_Settings.platformSpeed / m_Radius.GetNorm();
  return m_Axes.centre - m_Axes.Up() * MeanEarthRadius + m_Radius * std::cos(angle) -
         m_Axes.top * (m_Radius.GetNorm() * std::sin(angle));
}

Vector3 EchoModel::RadarVelocityAt(double time) const
{
  const double angle = time * m_Settings.platformSpeed / m_Radius.GetNorm();
  return (UnitVector(m_Radius) * std::sin(angle) + m_Axes.top * std::cos(angle)) * -m_Settings.platformSpeed;
}

double EchoModel::SpeedOf(Index mover) const
{
  return m_Settings.speeds[mover % m_Settings.speeds.size()];
}

double EchoModel::ContrastOf(Index mover) const
{
  return m_Settings.contrasts[mover % m_Settings.contrasts.size()];
}

double EchoModel::RadialVelocityOf(Index mover) const
{
  return m_Scatterers[mover].velocity * UnitVector(m_Scatterers[mover].position - RadarAt(0));
}

Index EchoModel::TravelOf(Index mover) const
{
  // Focused for a scene at rest, a mover's image runs along azimuth at twice its speed.
  return m_Settings.baseline ? 0 : std::llround(2 * std::abs(SpeedOf(mover)) * m_Duration / m_PixelSize);
}

TargetLayout::Pixel EchoModel::PlaceOfMover(Index mover) const
{
  const SceneSettings& scene = m_Scene.Settings();
  const Index room = (scene.height - TravelOf(mover)) / 4;
  return {(2 * mover + 1) * scene.width / (2 * scene.targets),
          scene.height / 2 + PositionEngine(scene.seed, Stream::Placement, mover, 0).Between(-room, room)};
}

std::vector<TargetLayout::Pixel> EchoModel::TrackOf(Index mover) const
{
  const auto [column, row] = PlaceOfMover(mover);
  std::vector<TargetLayout::Pixel> pixels;
  for (Index step = -(TravelOf(mover) / 2); step <= TravelOf(mover) / 2; ++step)
  {
    pixels.push_back({column, row + step});
  }
  return pixels;
}

EchoModel::Scatterer EchoModel::ShowingAt(const GroundModel& ground, TargetLayout::Pixel pixel, const Vector3& velocity,
                                          double contrast) const
{
  // It shows where a point at rest has the same range and Doppler frequency.
  const Vector3 shown = GroundAt(ground, {static_cast<double>(pixel[0]) + 0.5, static_cast<double>(pixel[1]) + 0.5});
  const Vector3 radar = RadarAt(0);
  Vector3 position = shown;
  for (int round = 0; round < 20; ++round)
  {
    const Vector3 closing = RadarVelocityAt(0) - velocity;
    position +=
        m_Axes.top * (((shown - radar) * RadarVelocityAt(0) - (position - radar) * closing) / (m_Axes.top * closing));
    position += m_Axes.right * (((shown - radar).GetNorm() - (position - radar).GetNorm()) /
                                (UnitVector(position - radar) * m_Axes.right));
  }
  if (!(std::abs((shown - radar).GetNorm() - (position - radar).GetNorm()) < 0.01) ||
      velocity.GetNorm() > m_Settings.platformSpeed / 2)
  {
    throw Error("A mover is too fast for this platform to image. Ask for slower ones.");
  }
  const double background = m_Scene.MeanIntensity(pixel[0], pixel[1]) + FromDecibels(-m_Settings.clutterToNoise);
  return {position, velocity,
          std::sqrt(FromDecibels(contrast) * background * m_Cell.y / m_Cell.x) *
              PositionEngine(m_Scene.Settings().seed, Stream::Phase, pixel[0], pixel[1]).Phasor()};
}

SpotlightCollection::Vector EchoModel::VectorOf(std::size_t channel, Index pulse) const
{
  // The fore antenna transmits, so the aft one is twice the baseline behind it.
  const double lag = channel == 0 ? 0 : 2 * m_Settings.baseline.value_or(0) / m_Settings.platformSpeed;
  const double travelTime = (RadarAt(0) - m_Axes.centre).GetNorm() / SpeedOfLight;
  const double sent =
      m_Duration * ((static_cast<double>(pulse) + 0.5) / static_cast<double>(m_Pulses) - 0.5) - travelTime;
  SpotlightCollection::Vector vector{m_Pulse, 0, RadarVelocityAt(sent), Vector3(0.0)};
  vector.pulse.transmitter = RadarAt(sent);
  for (int round = 0; round < 3; ++round)
  {
    vector.pulse.receiver = RadarAt(sent + vector.delay - lag);
    vector.delay = vector.pulse.PathTo(m_Axes.centre) / SpeedOfLight;
  }
  vector.receiverVelocity = RadarVelocityAt(sent + vector.delay - lag);
  vector.pulse.time = sent + vector.delay / 2 + travelTime + m_Duration / 2;
  return vector;
}

std::shared_ptr<const ClutterSpectrum> EchoModel::MakeClutter(Index megabytes, const Threads& threads) const
{
  // The lattice must be so fine that no two samples have the same spectrum.
  const double lowest = m_Pulse.firstFrequency / SpeedOfLight;
  const double highest = lowest + m_Pulse.Bandwidth() / SpeedOfLight;
  const Point edge = m_Axes.Of(VectorOf(0, 0).pulse.SightOf(m_Axes.centre));
  const Point middle = m_Axes.Of(VectorOf(0, m_Pulses / 2).pulse.SightOf(m_Axes.centre));
  const Point counts{
      std::ceil(1.05 * m_Lit.x * (highest * std::max(middle.x, edge.x) - lowest * std::min(middle.x, edge.x))) + 4,
      std::ceil(1.05 * m_Lit.y * 2 * highest * std::abs(edge.y)) + 4};
  if (const double needed = std::ceil(ClutterSpectrum::Bytes(counts) / (1 << 20));
      needed > static_cast<double>(megabytes))
  {
    throw Error("The clutter of these echoes needs ", Fixed(needed, 0),
                " MB. Raise -ram, or ask for a smaller scene or a narrower band.");
  }
  const Point spacing{m_Lit.x / counts.x, m_Lit.y / counts.y};
  const SceneSettings& scene = m_Scene.Settings();
  const auto pixelOf = [&](double metres, Index side)
  { return std::clamp<Index>(std::llround(metres / m_PixelSize + static_cast<double>(side - 1) / 2), 0, side - 1); };
  const auto scatterer = [&](Index x, Index y)
  {
    const Index column = pixelOf(static_cast<double>(x) * spacing.x - m_Lit.x / 2, scene.width);
    const Index row = pixelOf(m_Lit.y / 2 - static_cast<double>(y) * spacing.y, scene.height);
    const double power = m_Scene.MeanIntensity(column, row) * m_Scene.Texture(column, row) * spacing.x * spacing.y /
                         (m_Cell.x * m_Cell.y);
    return ComplexPixel(std::sqrt(power) * PositionEngine(scene.seed, Stream::Speckle, x, y).ComplexGaussian());
  };
  return std::make_shared<ClutterSpectrum>(Rect{0, 0, static_cast<Index>(counts.x), static_cast<Index>(counts.y)},
                                           spacing, scatterer, threads);
}

void EchoModel::Draw(const ClutterSpectrum& clutter, std::size_t channel, Index number, ComplexPixel* samples) const
{
  const SpotlightCollection::Vector vector = VectorOf(channel, number);
  const Pulse& pulse = vector.pulse;
  const Point sight = m_Axes.Of(pulse.SightOf(m_Axes.centre));
  const double noise = std::sqrt(FromDecibels(-m_Settings.clutterToNoise) *
                                 static_cast<double>(pulse.samples * m_Pulses) / m_Settings.frames);
  PositionEngine engine(m_Scene.Settings().seed, Stream::Noise, static_cast<Index>(channel), number);
  for (Index sample = 0; sample < pulse.samples; ++sample)
  {
    const double cycles = (pulse.firstFrequency + static_cast<double>(sample) * pulse.frequencyStep) / SpeedOfLight;
    samples[sample] = clutter.At({cycles * sight.x, cycles * sight.y}) + ComplexPixel(noise * engine.ComplexGaussian());
  }
  const double time = m_Duration * ((static_cast<double>(number) + 0.5) / static_cast<double>(m_Pulses) - 0.5);
  for (const auto& [position, velocity, echo] : m_Scatterers)
  {
    const double phasePerHertz =
        -2 * M_PI * (pulse.PathTo(position + velocity * time) - pulse.PathTo(pulse.reference)) / SpeedOfLight;
    const std::complex<double> step = std::polar(1.0, phasePerHertz * pulse.frequencyStep);
    std::complex<double> value = echo * std::polar(1.0, phasePerHertz * pulse.firstFrequency);
    for (Index sample = 0; sample < pulse.samples; ++sample, value *= step)
    {
      samples[sample] += ComplexPixel(value);
    }
  }
}

SpotlightCollection EchoModel::Collection(Index megabytes, const Threads& threads) const
{
  using Names = std::vector<std::string>;
  const SceneSettings& scene = m_Scene.Settings();
  return {"SARSimulation",
          m_Settings.baseline ? Names{"fore", "aft"} : Names{"1"},
          m_Pulses,
          {m_Axes.right, m_Axes.top},
          {static_cast<double>(scene.width) * m_PixelSize, static_cast<double>(scene.height) * m_PixelSize},
          [this](std::size_t channel, Index pulse) { return VectorOf(channel, pulse); },
          [this, clutter = MakeClutter(megabytes, threads)](std::size_t channel, Index pulse, ComplexPixel* samples)
          { Draw(*clutter, channel, pulse, samples); }};
}

std::string EchoModel::Describe() const
{
  return Text(std::setprecision(4), "The echoes have ", m_Pulses, " pulses of ", m_Pulse.samples, " samples, over ",
              m_Duration, " s and ", m_Pulse.Bandwidth() / 1e6, " MHz. A frame's cell is ", m_Cell.x, " x ", m_Cell.y,
              " m in ground range and azimuth.");
}

} // namespace otb::sar
