// SPDX-License-Identifier: Apache-2.0
#include "otbSARSpecialFunctions.h"

#include "otbSARError.h"

#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/polygamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <vector>

namespace otb::sar
{
namespace
{

namespace math = boost::math;
// By default Boost computes in long double, several times slower.
using InDoubles = math::policies::policy<math::policies::promote_double<false>,
                                         math::policies::overflow_error<math::policies::ignore_error>>;

constexpr double NearUnderflow = 1e-280;
constexpr int MostDoublings = 60;

[[noreturn]] void ThrowNoRoot()
{
  throw Error("The equation of a clutter law has no solution for these pixels. Check -inscale and -nodata, and mask "
              "what is not clutter.");
}

} // namespace

double LogGamma(double x)
{
  return math::lgamma(x, InDoubles());
}

double NormalThreshold(double pfa)
{
  return M_SQRT2 * boost::math::erfc_inv(2 * pfa);
}

double LogNormalTail(double z)
{
  return z < 0 ? std::log1p(-NormalTail(-z)) : LogGammaTail(0.5, z * z / 2) - M_LN2;
}

double LogGammaTail(double shape, double x)
{
  x = std::min(x, 1e300);
  if (shape == 1)
  {
    return -x;
  }
  if (const double tail = shape == 0.5 ? std::erfc(std::sqrt(x)) : math::gamma_q(shape, x, InDoubles());
      tail > NearUnderflow)
  {
    return std::log(tail);
  }
  // The asymptotic series. Here x is far above the shape, so its terms fall fast.
  double sum = 1;
  double term = 1;
  for (int k = 1; k < 1000 && std::abs(term) > 1e-15; ++k)
  {
    sum += term *= (shape - k) / x;
  }
  return (shape - 1) * std::log(x) - x - LogGamma(shape) + std::log(sum);
}

double LogGammaHead(double shape, double x)
{
  return std::log(math::gamma_p(shape, x, InDoubles()));
}

double GammaThreshold(double shape, double pfa)
{
  return math::gamma_q_inv(shape, pfa, InDoubles());
}

double LogGammaRatioTail(double shapeAbove, double shapeBelow, double x)
{
  x = std::min(x, 1e300);
  const double y = 1 / (1 + x);
  if (const double tail = x < 1 ? math::ibetac(shapeAbove, shapeBelow, x * y, InDoubles())
                                : math::ibeta(shapeBelow, shapeAbove, y, InDoubles());
      tail > NearUnderflow)
  {
    return std::log(tail);
  }
  // The hypergeometric series of the incomplete beta function, with its leading factor in logarithms.
  double sum = 1;
  double term = 1;
  for (int k = 0; k < 100000 && term > 1e-15 * sum; ++k)
  {
    sum += term *= (shapeAbove + shapeBelow + k) / (shapeBelow + 1 + k) * y;
  }
  return shapeAbove * std::log(x * y) - shapeBelow * std::log1p(x) + LogGamma(shapeAbove + shapeBelow) -
         LogGamma(shapeAbove) - LogGamma(shapeBelow + 1) + std::log(sum);
}

double GammaRatioThreshold(double shapeAbove, double shapeBelow, double pfa)
{
  double complement = 0;
  const double y = math::ibeta_inv(shapeBelow, shapeAbove, pfa, &complement, InDoubles());
  return complement / y;
}

double Polygamma(int order, double x)
{
  return math::polygamma(order, x, InDoubles());
}

double InverseTrigamma(double value)
{
  // Newton's method on the reciprocal, which is nearly straight.
  double x = 0.5 + 1 / value;
  for (int round = 0; round < 50 && value > 0 && std::isfinite(x); ++round)
  {
    const double trigamma = math::trigamma(x, InDoubles());
    const double step = trigamma * (1 - trigamma / value) / Polygamma(2, x);
    x += step;
    if (std::abs(step) < 1e-5 * x)
    {
      return x;
    }
  }
  ThrowNoRoot();
}

double SolveFalling(const std::function<double(double)>& function, double guess, double step)
{
  const double root = SolveFallingOrInfinity(function, guess, step);
  if (std::isinf(root))
  {
    ThrowNoRoot();
  }
  return root;
}

double SolveFallingOrInfinity(const std::function<double(double)>& function, double guess, double step)
{
  const auto valueAt = [&](double x)
  {
    const double value = function(x);
    if (std::isnan(value))
    {
      ThrowNoRoot();
    }
    return value;
  };
  double near = guess;
  double atNear = valueAt(near);
  double stride = atNear > 0 ? step : -step;
  for (int doubling = 0; doubling < MostDoublings && atNear != 0; ++doubling, stride *= 2)
  {
    double far = near + stride;
    double atFar = valueAt(far);
    if ((atFar > 0) != (atNear > 0))
    {
      if (far < near)
      {
        std::swap(near, far);
        std::swap(atNear, atFar);
      }
      std::uintmax_t steps = 100;
      const auto isClose = [&](double a, double b) { return std::abs(a - b) <= 1e-12 * (step + std::abs(a - guess)); };
      const auto [low, high] = math::tools::toms748_solve(valueAt, near, far, atNear, atFar, isClose, steps);
      return (low + high) / 2;
    }
    near = far;
    atNear = atFar;
  }
  return atNear == 0 ? near : std::copysign(std::numeric_limits<double>::infinity(), atNear);
}

double LogIntegralOfPeak(const std::function<double(double)>& f, double guess, double width)
{
  // Goes outwards until f lies `drop` below the highest value on the way.
  const auto walk = [&](double from, double stride, double drop)
  {
    double highest = f(from);
    for (int doubling = 0; doubling < MostDoublings; ++doubling, stride *= 2)
    {
      const double value = f(from + stride);
      if (value < highest - drop)
      {
        break;
      }
      highest = std::max(highest, value);
    }
    return from + stride;
  };
  // Brent's method needs values of a moderate range.
  const auto depth = [&](double t) { return std::asinh(-f(t)); };
  const double peak = math::tools::brent_find_minima(depth, walk(guess, -width, 0), walk(guess, width, 0), 24).first;
  const double height = f(peak);
  if (height < -1e8)
  {
    return height; // The peak is too narrow to integrate, and its width hardly counts.
  }
  constexpr double negligible = 30;
  const double area =
      math::quadrature::trapezoidal([&](double t) { return std::exp(std::min(f(t) - height, negligible)); },
                                    walk(peak, -width / 8, negligible), walk(peak, width / 8, negligible), 1e-6, 14);
  return height + std::log(area);
}

std::function<double(double)> InterpolateTail(const std::function<double(double)>& logSurvival, double lowest,
                                              double highest, int knots)
{
  // On this scale, tails that are exponential or powers are nearly straight.
  constexpr double floor = 0.01;
  const double step = (highest - lowest) / (knots - 1);
  std::vector<double> values(knots);
  for (int knot = 0; knot < knots; ++knot)
  {
    values[knot] = std::log(floor - std::min(logSurvival(lowest + knot * step), 0.0));
  }
  const math::interpolators::cardinal_cubic_b_spline<double> spline(values.begin(), values.end(), lowest, step,
                                                                    (values[1] - values[0]) / step,
                                                                    (values[knots - 1] - values[knots - 2]) / step);
  return [=](double x) { return std::min(floor - std::exp(spline(std::clamp(x, lowest, highest))), 0.0); };
}

} // namespace otb::sar
