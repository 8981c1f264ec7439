// SPDX-License-Identifier: Apache-2.0
#include "otbSARTextureLaw.h"

#include "otbSARSpecialFunctions.h"

#include <algorithm>

namespace otb::sar
{
namespace
{

// The trapezoidal rule converges exponentially on these densities. This step and depth give 1e-12.
constexpr double FineStep = 0.3;
constexpr double FullDepth = 36;

double WidthOf(const TextureLaw& law)
{
  return 1 / std::sqrt(law.inverseShape + law.gammaShape);
}

/** Calls visit(s, density) on an even grid, and returns its step. */
template <class TVisitor>
double VisitGrid(const TextureLaw& law, double longestStep, double depth, const TVisitor& visit)
{
  const double step = std::min(longestStep, 0.5 * WidthOf(law));
  for (const int direction : {1, -1})
  {
    for (int index = std::min(direction, 0); law.LogShape(index * step) > -depth; index += direction)
    {
      visit(index * step, std::exp(law.LogShape(index * step)));
    }
  }
  return step;
}

} // namespace

TextureLaw TextureLaw::FromBesselForm(double alpha, double epsilon)
{
  // The shapes differ by alpha, and their product is epsilon squared.
  const double larger = (std::abs(alpha) + std::hypot(alpha, 2 * epsilon)) / 2;
  const double smaller = epsilon * (epsilon / larger);
  return alpha < 0 ? TextureLaw{larger, smaller} : TextureLaw{smaller, larger};
}

double TextureLaw::Alpha() const
{
  return gammaShape - inverseShape;
}

double TextureLaw::Epsilon() const
{
  return std::sqrt(inverseShape * gammaShape);
}

double TextureLaw::LogShape(double s) const
{
  constexpr double steepest = 600;
  const auto wall = [&](double shape, double t)
  { return shape > 0 ? shape * (std::expm1(std::min(t, steepest)) - std::min(t, steepest)) : 0; };
  return -wall(inverseShape, -s) - wall(gammaShape, s);
}

double TextureLaw::LogArea() const
{
  double sum = 0;
  const double step = VisitGrid(*this, FineStep, FullDepth, [&](double /*s*/, double density) { sum += density; });
  return std::log(sum * step);
}

std::vector<TextureLaw::Node> TextureLaw::Nodes(double longestStep, double depth) const
{
  std::vector<Node> nodes;
  double sum = 0;
  VisitGrid(*this, longestStep, depth,
            [&](double s, double density)
            {
              nodes.push_back({s, density});
              sum += density;
            });
  for (Node& node : nodes)
  {
    node.weight /= sum;
  }
  return nodes;
}

std::array<double, 3> TextureLaw::LogCumulants() const
{
  const std::vector<Node> nodes = Nodes(FineStep, FullDepth);
  std::array<double, 3> cumulants{};
  for (const Node& node : nodes)
  {
    cumulants[0] += node.weight * node.s;
  }
  for (const Node& node : nodes)
  {
    const double offset = node.s - cumulants[0];
    cumulants[1] += node.weight * offset * offset;
    cumulants[2] += node.weight * offset * offset * offset;
  }
  return cumulants;
}

double TextureLaw::LogCompoundTail(const std::function<double(double)>& logSpeckleTail, double logValue,
                                   double floor) const
{
  const auto integrand = [&](double s) { return LogShape(s) + logSpeckleTail(logValue - Floored(s, floor)); };
  return std::min(LogIntegralOfPeak(integrand, 0, std::min(WidthOf(*this), 1.0)) - LogArea(), 0.0);
}

double TextureLaw::Floored(double s, double floor)
{
  return floor > 0 ? s + std::log(1 - floor + floor * std::exp(std::min(-s, 700.0))) : s;
}

double LogBesselK(double order, double x)
{
  // K is half the integral of exp(order t - x cosh t). Boost's K overflows and underflows where the laws need it.
  const TextureLaw law = TextureLaw::FromBesselForm(order, x / 2);
  return order * std::asinh(order / x) - std::hypot(order, x) + law.LogArea() - M_LN2;
}

} // namespace otb::sar
