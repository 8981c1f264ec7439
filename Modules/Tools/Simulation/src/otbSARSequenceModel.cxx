// SPDX-License-Identifier: Apache-2.0
#include "otbSARSequenceModel.h"

#include "otbSARError.h"
#include "otbSARRandom.h"

#include <boost/math/special_functions/sinc.hpp>

namespace otb::sar
{
namespace
{

// In resolution cells: a response ends at its second null.
constexpr double ResponseReach = 2;
constexpr double HammingWeight = 0.75;

double Response(double cells)
{
  return std::abs(cells) < ResponseReach ? boost::math::sinc_pi(M_PI * cells) : 0;
}

} // namespace

SequenceModel::SequenceModel(const SceneSettings& scene, SequenceSettings sequence, bool isStaring)
  : m_Scene(scene), m_Sequence(std::move(sequence)), m_IsStaring(isStaring)
{
  const double lane = isStaring ? 1 : 2 * ResponseReach * m_Sequence.resolution / m_Sequence.pixelSize + 2;
  for (Index mover = 0; mover < scene.targets; ++mover)
  {
    if (const double travel = std::abs(MoverOf(mover).travel);
        lane * scene.targets > scene.width || 1.25 * travel + 2 > scene.height)
    {
      throw Error("The movers do not fit in the scene: they need ", std::ceil(lane * scene.targets),
                  " columns, and one needs ", std::ceil(1.25 * travel + 2),
                  " rows. Ask for fewer or slower movers, or a larger scene.");
    }
  }
}

double SequenceModel::SpeedOf(Index mover) const
{
  return m_Sequence.speeds[mover % m_Sequence.speeds.size()];
}

double SequenceModel::ContrastOf(Index mover) const
{
  return m_Sequence.contrasts[mover % m_Sequence.contrasts.size()];
}

Index SequenceModel::LaneOf(Index x) const
{
  return (2 * x + 1) * m_Scene.Settings().targets / (2 * m_Scene.Settings().width);
}

SequenceModel::Mover SequenceModel::MoverOf(Index mover) const
{
  const SceneSettings& scene = m_Scene.Settings();
  PositionEngine engine(scene.seed, Stream::Placement, mover, 0);
  // Focused for a scene at rest, a mover's image runs at twice its speed.
  const double travel =
      (m_IsStaring ? 2 : 1) * SpeedOf(mover) * m_Sequence.interval * m_Sequence.frames / m_Sequence.pixelSize;
  const double room = static_cast<double>(scene.height - 1) - std::abs(travel);
  const double row = static_cast<double>(scene.height - 1) / 2 + 0.5 * room * (engine.Uniform() - 0.5);
  return {(2 * mover + 1) * scene.width / (2 * scene.targets), row, travel,
          std::sqrt(FromDecibels(ContrastOf(mover))) * engine.Phasor()};
}

std::vector<TargetLayout::Pixel> SequenceModel::TrackOf(Index mover) const
{
  const Mover track = MoverOf(mover);
  std::vector<TargetLayout::Pixel> pixels;
  for (Index y = std::llround(track.row - std::abs(track.travel) / 2);
       y <= std::llround(track.row + std::abs(track.travel) / 2); ++y)
  {
    pixels.push_back({track.column, y});
  }
  return pixels;
}

std::complex<double> SequenceModel::Clutter(Index x, Index y) const
{
  return std::sqrt(m_Scene.Texture(x, std::max<Index>(y, 0))) *
         PositionEngine(m_Scene.Settings().seed, Stream::Speckle, x, y).ComplexGaussian();
}

void SequenceModel::DrawFrames(const Rect& row, float* amplitudes) const
{
  const double noise = std::sqrt(FromDecibels(-m_Sequence.clutterToNoise));
  const double cell = m_Sequence.resolution / m_Sequence.pixelSize;
  const int frames = m_Sequence.frames;
  for (Index x = row.x; x < row.Right(); ++x)
  {
    const Mover mover = m_Scene.Settings().targets > 0 ? MoverOf(LaneOf(x)) : Mover{};
    const std::complex<double> echo =
        mover.echo * std::hypot(1, noise) * Response(static_cast<double>(x - mover.column) / cell);
    const std::complex<double> clutter = Clutter(x, row.y);
    const double level = m_Scene.MeanIntensity(x, row.y);
    PositionEngine engine(m_Scene.Settings().seed, Stream::Noise, x, row.y);
    for (int frame = 0; frame < frames; ++frame)
    {
      const double place = mover.row + mover.travel * ((frame + 0.5) / frames - 0.5);
      const double response = echo == 0.0 ? 0 : Response((static_cast<double>(row.y) - place) / cell);
      *amplitudes++ = static_cast<float>(
          std::sqrt(level * std::norm(clutter + noise * engine.ComplexGaussian() + echo * response)));
    }
  }
}

void SequenceModel::DrawStaring(const Rect& row, ComplexPixel* values) const
{
  const double side = (1 - HammingWeight) / 2;
  const double norm = std::sqrt(HammingWeight * HammingWeight + 2 * side * side);
  const auto y = static_cast<double>(row.y);
  for (Index x = row.x; x < row.Right(); ++x)
  {
    std::complex<double> value =
        HammingWeight * Clutter(x, row.y) + side * (Clutter(x, row.y - 1) + Clutter(x, row.y + 1));
    const Mover mover = m_Scene.Settings().targets > 0 ? MoverOf(LaneOf(x)) : Mover{-1, 0, 0, 0};
    if (const double reach = std::abs(mover.travel) + 64; x == mover.column && std::abs(y - mover.row) < reach)
    {
      // The Doppler frequency falls with time, and the mover's own motion adds a quadratic phase.
      const auto pulses = static_cast<int>(4 * reach);
      for (int pulse = 0; pulse < pulses; ++pulse)
      {
        const double time = (pulse + 0.5) / pulses - 0.5;
        value += mover.echo * std::polar((HammingWeight + 2 * side * std::cos(2 * M_PI * time)) / pulses,
                                         M_PI * time * (mover.travel * time - 2 * (y - mover.row)));
      }
    }
    *values++ = ComplexPixel(
        value * std::polar(std::sqrt(m_Scene.MeanIntensity(x, row.y)) / norm, 2 * M_PI * m_Sequence.centroid * y));
  }
}

} // namespace otb::sar
