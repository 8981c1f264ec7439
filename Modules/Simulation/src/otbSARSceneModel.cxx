// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneModel.h"

#include "otbSARError.h"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <cmath>
#include <limits>

namespace otb::sar
{
namespace
{

enum class Stream : std::uint64_t
{
  Speckle = 1,
  Texture,
  Placement,
  Phase
};

/** Steele, Lea and Flood's SplitMix64, started from a position. Boost's engines are too slow to seed for each pixel. */
class PositionEngine
{
public:
  using result_type = std::uint64_t;

  PositionEngine(std::uint64_t seed, Stream stream, Index x, Index y)
    : m_State(Mix(Mix(Mix(seed) + static_cast<std::uint64_t>(stream)) ^
                  (static_cast<std::uint64_t>(y) << 32U | static_cast<std::uint64_t>(x))))
  {
  }

  static constexpr result_type min()
  {
    return 0;
  }

  static constexpr result_type max()
  {
    return std::numeric_limits<result_type>::max();
  }

  result_type operator()()
  {
    return Mix(m_State += 0x9E3779B97F4A7C15U);
  }

private:
  static std::uint64_t Mix(std::uint64_t z)
  {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  std::uint64_t m_State;
};

double UnitMeanGamma(double shape, PositionEngine engine)
{
  return shape == 1 ? boost::random::exponential_distribution<>()(engine)
                    : boost::random::gamma_distribution<>(shape, 1 / shape)(engine);
}

double FromDecibels(double decibels)
{
  return decibels == 0 ? 1 : std::exp(decibels * M_LN10 / 10);
}

} // namespace

struct SceneModel::Target
{
  Pixel centre;
  /** The direction of its length. */
  std::array<double, 2> axis;
  double halfLength;
  double halfWidth;

  bool Covers(Index x, Index y) const
  {
    const auto dx = static_cast<double>(x - centre[0]);
    const auto dy = static_cast<double>(y - centre[1]);
    return std::abs(dx * axis[0] + dy * axis[1]) <= halfLength && std::abs(dy * axis[0] - dx * axis[1]) <= halfWidth;
  }
};

SceneModel::SceneModel(const SceneSettings& settings)
  : m_Settings(settings),
    m_EdgeNormal{std::sin(settings.edgeAngle * M_PI / 180), -std::cos(settings.edgeAngle * M_PI / 180)},
    m_TargetRadius(static_cast<Index>(std::hypot(settings.targetLength, settings.targetWidth) / 2))
{
  if (settings.law == ClutterLaw::Weibull)
  {
    m_WeibullScale = 1 / std::tgamma(1 + 2 / settings.shape);
  }
  if (settings.targets == 0)
  {
    return;
  }
  const Index smallestSide = 2 * m_TargetRadius + 3;
  const auto cellsOfSide = [&](Index side) { return Rect{0, 0, settings.width / side, settings.height / side}; };
  if (cellsOfSide(smallestSide).Area() < settings.targets)
  {
    throw Error(settings.targets, " targets of that size do not fit in the scene, which has room for ",
                cellsOfSide(smallestSide).Area(), ". Ask for fewer or smaller targets, or a larger scene.");
  }
  m_CellSide = smallestSide;
  while (cellsOfSide(m_CellSide + 1).Area() >= settings.targets)
  {
    ++m_CellSide;
  }
  m_Cells = cellsOfSide(m_CellSide);
}

SceneModel::Target SceneModel::TargetOf(Index target) const
{
  // Spread over the cells, of which there may be more than targets.
  const Rect cell = m_Cells.Nth(target * m_Cells.Area() / m_Settings.targets).Pixels(m_CellSide);
  const Index margin = std::max(m_TargetRadius + 1, m_CellSide / 8);
  PositionEngine engine(m_Settings.seed, Stream::Placement, cell.x, cell.y);
  const boost::random::uniform_int_distribution<Index> offset(margin, m_CellSide - 1 - margin);
  const Index x = cell.x + offset(engine);
  const Index y = cell.y + offset(engine);
  const double angle = M_PI * boost::random::uniform_01<>()(engine);
  return {{x, y}, {std::cos(angle), std::sin(angle)}, m_Settings.targetLength / 2, m_Settings.targetWidth / 2};
}

std::vector<SceneModel::Pixel> SceneModel::TargetPixels(Index target) const
{
  const Target shape = TargetOf(target);
  const Rect around = Rect{shape.centre[0], shape.centre[1], 1, 1}.Padded(m_TargetRadius);
  std::vector<Pixel> pixels;
  for (Index index = 0; index < around.Area(); ++index)
  {
    if (const Rect pixel = around.Nth(index); shape.Covers(pixel.x, pixel.y))
    {
      pixels.push_back({pixel.x, pixel.y});
    }
  }
  return pixels;
}

double SceneModel::MeanIntensity(Index x, Index y) const
{
  const SceneSettings& scene = m_Settings;
  const double side = m_EdgeNormal[0] * static_cast<double>(2 * x + 1 - scene.width) +
                      m_EdgeNormal[1] * static_cast<double>(2 * y + 1 - scene.height);
  const double across = static_cast<double>(x) / static_cast<double>(std::max<Index>(scene.width - 1, 1));
  return FromDecibels(scene.ramp * across + (side > 0 ? scene.edge : 0));
}

double SceneModel::ClutterIntensity(Index x, Index y) const
{
  const SceneSettings& scene = m_Settings;
  PositionEngine engine(scene.seed, Stream::Speckle, x, y);
  switch (scene.law)
  {
  case ClutterLaw::K:
    return UnitMeanGamma(scene.looks, engine) *
           UnitMeanGamma(scene.shape, {scene.seed, Stream::Texture, x / scene.textureSize, y / scene.textureSize});
  case ClutterLaw::Weibull:
    return m_WeibullScale * std::pow(UnitMeanGamma(1, engine), 2 / scene.shape);
  case ClutterLaw::LogNormal:
    return std::exp(2 * scene.shape * (boost::random::normal_distribution<>()(engine) - scene.shape));
  case ClutterLaw::Speckle:
    break;
  }
  return UnitMeanGamma(scene.looks, engine);
}

void SceneModel::DrawAmplitudes(const Rect& row, float* amplitude) const
{
  for (Index x = row.x; x < row.Right(); ++x)
  {
    amplitude[x - row.x] = static_cast<float>(std::sqrt(MeanIntensity(x, row.y) * ClutterIntensity(x, row.y)));
  }
  if (m_Settings.targets == 0)
  {
    return;
  }

  const double power = FromDecibels(m_Settings.targetContrast);
  const Rect cells = row.Cells(m_CellSide).Within(m_Cells);
  const auto firstTargetFrom = [&](Index column)
  { return DivideRoundingUp((cells.y * m_Cells.width + column) * m_Settings.targets, m_Cells.Area()); };
  for (Index target = firstTargetFrom(cells.x); cells.Area() > 0 && target < firstTargetFrom(cells.Right()); ++target)
  {
    const Target shape = TargetOf(target);
    const Rect part = Rect{shape.centre[0], shape.centre[1], 1, 1}.Padded(m_TargetRadius).Within(row);
    for (Index x = part.x; x < part.Right() && part.height > 0; ++x)
    {
      if (shape.Covers(x, row.y))
      {
        // A steady echo adds to the clutter at a random phase, whose effect averages down over the looks.
        PositionEngine engine(m_Settings.seed, Stream::Phase, x, row.y);
        const double clutter = ClutterIntensity(x, row.y);
        const double beat = 2 * std::sqrt(power * clutter / m_Settings.looks) *
                            std::cos(2 * M_PI * boost::random::uniform_01<>()(engine));
        amplitude[x - row.x] =
            static_cast<float>(std::sqrt(MeanIntensity(x, row.y) * std::max(power + clutter + beat, 0.0)));
      }
    }
  }
}

} // namespace otb::sar
