// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneModel.h"

#include "otbSARRandom.h"

#include <cmath>

namespace otb::sar
{

SceneModel::SceneModel(const SceneSettings& settings)
  : m_Settings(settings),
    m_WeibullScale(settings.law == SimulatedLaw::Weibull ? 1 / std::tgamma(1 + 2 / settings.shape) : 1),
    m_EdgeNormal{std::sin(settings.edgeAngle * M_PI / 180), -std::cos(settings.edgeAngle * M_PI / 180)},
    m_Targets({0, 0, settings.width, settings.height}, settings.seed, settings.targets, settings.targetLength,
              settings.targetWidth)
{
}

double SceneModel::Across(Index x) const
{
  return static_cast<double>(x) / static_cast<double>(std::max<Index>(m_Settings.width - 1, 1));
}

double SceneModel::MeanIntensity(Index x, Index y) const
{
  const SceneSettings& scene = m_Settings;
  const double side = m_EdgeNormal[0] * static_cast<double>(2 * x + 1 - scene.width) +
                      m_EdgeNormal[1] * static_cast<double>(2 * y + 1 - scene.height);
  return FromDecibels(scene.ramp * Across(x) + (side > 0 ? scene.edge : 0));
}

double SceneModel::Texture(Index x, Index y) const
{
  const SceneSettings& scene = m_Settings;
  if (scene.law != SimulatedLaw::K && scene.law != SimulatedLaw::G0)
  {
    return 1;
  }
  const double gamma = PositionEngine(scene.seed, Stream::Texture, x / scene.textureSize, y / scene.textureSize)
                           .UnitMeanGamma(scene.shape);
  return scene.law == SimulatedLaw::K ? gamma : (1 - 1 / scene.shape) / gamma;
}

double SceneModel::ClutterIntensity(Index x, Index y) const
{
  const SceneSettings& scene = m_Settings;
  PositionEngine engine(scene.seed, Stream::Speckle, x, y);
  if (scene.law == SimulatedLaw::Weibull)
  {
    return m_WeibullScale * std::pow(engine.UnitMeanGamma(1), 2 / scene.shape);
  }
  if (scene.law == SimulatedLaw::LogNormal)
  {
    return std::exp(2 * scene.shape * (engine.Gaussian() - scene.shape));
  }
  return engine.UnitMeanGamma(scene.looks) * Texture(x, y);
}

void SceneModel::DrawAmplitudes(const Rect& row, float* amplitude) const
{
  for (Index x = row.x; x < row.Right(); ++x)
  {
    amplitude[x - row.x] = static_cast<float>(std::sqrt(MeanIntensity(x, row.y) * ClutterIntensity(x, row.y)));
  }
  const double power = FromDecibels(m_Settings.targetContrast);
  const auto addEcho = [&](Index x, Index /*target*/)
  {
    // A steady echo adds to the clutter at a random phase, whose effect averages down over the looks.
    const double clutter = ClutterIntensity(x, row.y);
    const double beat = 2 * std::sqrt(power * clutter / m_Settings.looks) *
                        PositionEngine(m_Settings.seed, Stream::Phase, x, row.y).Phasor().real();
    amplitude[x - row.x] =
        static_cast<float>(std::sqrt(MeanIntensity(x, row.y) * std::max(power + clutter + beat, 0.0)));
  };
  m_Targets.VisitRow(row, addEcho);
}

} // namespace otb::sar
