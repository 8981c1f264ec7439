// SPDX-License-Identifier: Apache-2.0
#include "otbSARPairModel.h"

#include "otbSARRandom.h"

#include <cmath>

namespace otb::sar
{

PairModel::PairModel(const SceneSettings& scene, const PairSettings& pair)
  : m_Scene(scene), m_Pair(pair), m_Scatterers({0, 0, scene.width, scene.height}, ~scene.seed, pair.scatterers, 1, 1)
{
}

bool PairModel::Vanishes(Index target) const
{
  // Spread evenly among the others.
  const Index count = m_Scene.Settings().targets;
  return (target + 1) * m_Pair.vanishing / count > target * m_Pair.vanishing / count;
}

std::vector<std::complex<double>> PairModel::DrawLook(int image, int look, const Rect& row,
                                                      const std::function<std::complex<double>(Index)>& echoOf) const
{
  const SceneSettings& scene = m_Scene.Settings();
  const std::uint64_t seed = scene.seed + (static_cast<std::uint64_t>(look) << 32U);
  const double change = std::sqrt(1 - m_Pair.coherence * m_Pair.coherence);
  std::vector<std::complex<double>> values(row.width);
  for (Index x = row.x; x < row.Right(); ++x)
  {
    PositionEngine engine(seed, Stream::Speckle, x, row.y);
    const std::complex<double> first = engine.ComplexGaussian();
    values[x - row.x] = std::sqrt(m_Scene.Texture(x, row.y)) *
                        (image == 0 ? first : m_Pair.coherence * first + change * engine.ComplexGaussian());
  }
  const auto add = [&](Index x, Stream stream, double contrast, std::complex<double> factor) {
    values[x - row.x] += std::sqrt(FromDecibels(contrast)) * factor * PositionEngine(seed, stream, x, row.y).Phasor();
  };
  m_Scatterers.VisitRow(row,
                        [&](Index x, Index /*scatterer*/) { add(x, Stream::Scatterers, m_Pair.scattererContrast, 1); });
  Targets().VisitRow(row, [&](Index x, Index target) { add(x, Stream::Phase, scene.targetContrast, echoOf(target)); });
  const double gain = image == 0 ? 1 : FromDecibels(-m_Pair.gain);
  for (Index x = row.x; x < row.Right(); ++x)
  {
    values[x - row.x] *= std::sqrt(gain * m_Scene.MeanIntensity(x, row.y));
  }
  return values;
}

void PairModel::DrawChannel(int image, const Rect& row, ComplexPixel* values) const
{
  const auto look =
      DrawLook(image, 0, row, [&](Index /*target*/) { return std::polar(1.0, -image * m_Pair.targetPhase); });
  for (Index i = 0; i < row.width; ++i)
  {
    values[i] =
        ComplexPixel(look[i] * std::polar(1.0, -image * (m_Pair.phase + m_Pair.phaseRamp * m_Scene.Across(row.x + i))));
  }
}

void PairModel::DrawPass(int image, const Rect& row, float* amplitude) const
{
  const auto looks = static_cast<int>(m_Scene.Settings().looks);
  std::vector<double> power(row.width);
  for (int look = 0; look < looks; ++look)
  {
    const auto values =
        DrawLook(image, look, row, [&](Index target) { return Vanishes(target) == (image == 0) ? 1.0 : 0.0; });
    std::transform(power.begin(), power.end(), values.begin(), power.begin(),
                   [](double sum, std::complex<double> value) { return sum + std::norm(value); });
  }
  std::transform(power.begin(), power.end(), amplitude,
                 [&](double sum) { return static_cast<float>(std::sqrt(sum / looks)); });
}

} // namespace otb::sar
