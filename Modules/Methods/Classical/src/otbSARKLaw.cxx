// SPDX-License-Identifier: Apache-2.0
//
// The plan: the looks and the order come from the mean logarithm of the intensities, and from their covariance with
// their logarithms. A K tail takes a quadrature, so KScores tabulates the score over texture and height, and beside it
// how much the noise of the ring's mean takes off that score.
#include "otbSARKLaw.h"

#include "otbSARSpecialFunctions.h"
#include "otbSARTextureLaw.h"

#include <array>

namespace otb::sar
{
namespace
{

// The axis of textures is ln(1 + 20 d), with d the texture's log deficit. It reaches an order of 0.07.
constexpr GridTable::Axis Textures{0, 5.4, 37};
constexpr GridTable::Axis Heights{-6, 18, 481};
constexpr double ScoreFloor = 0.01;

double ExcessLogVariance(double shape)
{
  return std::isinf(shape) ? 0 : Polygamma(1, shape) - 1 / shape;
}

double DeficitAt(double knot)
{
  return std::expm1(Textures.highest * knot / (Textures.knots - 1)) / 20;
}

} // namespace

double LogDeficitOf(double shape)
{
  return shape > 1e4 ? 0.5 / shape : std::log(shape) - Polygamma(0, shape);
}

double ShapeFor(double logDeficit)
{
  if (logDeficit < 1e-6)
  {
    return std::numeric_limits<double>::infinity();
  }
  return std::exp(SolveFalling([&](double logShape) { return std::log(LogDeficitOf(std::exp(logShape)) / logDeficit); },
                               -std::log(2 * logDeficit), 0.3));
}

KLaw KLaw::Estimate(const IntensityMoments& moments, std::optional<double> looks)
{
  if (!looks)
  {
    // The covariance is the sum of the two inverse shapes, and the deficit grows with the larger one's share of it.
    // A deficit that no share gives takes an end of the bracket, which is the nearest K law.
    const auto shapeOf = [&](double share) { return 1 / (share * moments.logCovariance); };
    std::array bracket{0.5, 1 - 1e-9};
    for (int round = 0; round < 30; ++round)
    {
      const double share = (bracket[0] + bracket[1]) / 2;
      bracket[LogDeficitOf(shapeOf(share)) + LogDeficitOf(shapeOf(1 - share)) < moments.logDeficit ? 0 : 1] = share;
    }
    looks = std::min(shapeOf(bracket[0]) > 0.9 ? shapeOf(bracket[0]) : shapeOf(1 - bracket[0]), MaximumShape);
  }
  return {*looks, ShapeFor(moments.logDeficit - LogDeficitOf(*looks))};
}

double KLaw::LogSurvival(double intensity) const
{
  if (std::isinf(order))
  {
    return LogGammaTail(looks, looks * intensity);
  }
  // The narrower of the two is the one to integrate over.
  const double wide = std::min(looks, order);
  return TextureLaw{0, std::max(looks, order)}.LogCompoundTail(
      [wide](double x) { return LogGammaTail(wide, wide * std::exp(x)); }, std::log(intensity));
}

KScores::KScores(const KLaw& scene)
  : m_OwnDeficit(LogDeficitOf(scene.looks)),
    m_SceneDeficit(LogDeficitOf(scene.order)),
    m_DeficitNoise(
        std::sqrt(1 / (scene.looks * scene.order) + ExcessLogVariance(scene.looks) + ExcessLogVariance(scene.order))),
    m_LogScores(Textures, Heights),
    m_Noises(Textures, Heights)
{
  const double looks = scene.looks;
  std::vector<KLaw> laws;
  std::vector<std::function<double(double)>> tails;
  for (int row = 0; row < Textures.knots; ++row)
  {
    const KLaw law = laws.emplace_back(KLaw{looks, ShapeFor(DeficitAt(row))});
    // The knots crowd where the law of many looks falls fast.
    const double width = std::min(4 * std::sqrt(1 / looks + 1 / law.order), 4.0);
    const auto spline =
        InterpolateTail([&](double t) { return law.LogSurvival(std::exp(width * std::sinh(t))); },
                        std::asinh((Heights.lowest - 1) / width), std::asinh((Heights.highest + 1) / width), 41);
    tails.emplace_back([=](double height)
                       { return std::log(ScoreFloor - spline(std::asinh(height / width)) / M_LN10); });
  }
  for (int row = 0; row < Textures.knots; ++row)
  {
    const double order = laws[row].order;
    const double variance = (1 + 1 / looks) * (1 + 1 / order) - 1;
    for (int column = 0; column < Heights.knots; ++column)
    {
      const double height = Heights.At(column);
      const double byHeight = (tails[row](height + 0.01) - tails[row](height - 0.01)) / 0.02;
      m_LogScores.Set(row, column, tails[row](height));
      m_Noises.Set(row, column, byHeight * byHeight * variance);
    }
  }
}

double KScores::operator()(double height, double logDeficit, double count) const
{
  const double slack = 3 * m_DeficitNoise / std::sqrt(count);
  const double texture = std::log1p(
      20 *
      std::max(std::clamp(m_SceneDeficit, logDeficit - m_OwnDeficit - slack, logDeficit - m_OwnDeficit + slack), 0.0));
  const double known = std::max(std::exp(m_LogScores(texture, height)) - ScoreFloor, 0.0);
  // This form is exact for single-look speckle of unknown mean.
  const double loss = m_Noises(texture, height) * known * M_LN10 / count;
  return loss > 1e-9 ? known * std::log1p(loss) / loss : known;
}

double KScores::LeastHeight(double score) const
{
  for (int column = 1; column < Heights.knots; ++column)
  {
    for (int row = 0; row < Textures.knots; ++row)
    {
      if (std::exp(m_LogScores(Textures.At(row), Heights.At(column))) > 0.99 * score)
      {
        return column > 1 ? Heights.At(column - 1) : -std::numeric_limits<double>::infinity();
      }
    }
  }
  return Heights.highest;
}

} // namespace otb::sar
