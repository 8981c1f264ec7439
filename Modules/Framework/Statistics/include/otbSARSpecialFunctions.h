// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSpecialFunctions_h
#define otbSARSpecialFunctions_h

// The functions behind the laws, from Boost.Math. Tails come as logarithms, which stay finite and keep their relative
// accuracy of 1e-10 far below the smallest double. No argument may be NaN.
#include <cmath>
#include <functional>

namespace otb::sar
{

constexpr double LogPowerPerDecibel = M_LN10 / 10;

inline double Logistic(double t)
{
  return 1 / (1 + std::exp(-t));
}

/** ln(exp(a) + exp(b)), of which one may be minus infinity. */
inline double LogOfSum(double a, double b)
{
  return std::fmax(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

/** ln Gamma(x), for x > 0. Unlike std::lgamma, it may be called from several threads. */
double LogGamma(double x);

/** P(Z > z) for a standard Gaussian. */
inline double NormalTail(double z)
{
  return std::erfc(z * M_SQRT1_2) / 2;
}
double LogNormalTail(double z);
/** The z at which NormalTail is `pfa`. */
double NormalThreshold(double pfa);

/** ln P(G > x) for a Gamma variate of unit scale, and x >= 0. */
double LogGammaTail(double shape, double x);
/** ln P(G < x), down to 1e-300. */
double LogGammaHead(double shape, double x);
double GammaThreshold(double shape, double pfa);

/** ln P(G / H > x) for independent Gamma variates of unit scale, and x >= 0: the beta-prime law. */
double LogGammaRatioTail(double shapeAbove, double shapeBelow, double x);
double GammaRatioThreshold(double shapeAbove, double shapeBelow, double pfa);

/** The derivative of this order of the digamma function, for x > 0. Order 0 is the digamma function. */
double Polygamma(int order, double x);

/** The x at which Polygamma(1, x) has this value, to 1e-8. Throws Error if there is none, as for a value under 0. */
double InverseTrigamma(double value);

/** Where a falling function crosses zero. The search goes outwards from `guess` in up to 60 steps that double from
 * `step`, then narrows the crossing to 1e-12 of its distance plus `step`, or as far as 100 evaluations reach. Throws
 * Error if there is no crossing, or if the function gives NaN. */
double SolveFalling(const std::function<double(double)>& function, double guess, double step);

/** As SolveFalling, for a caller to whom a root out of reach is an answer: infinity if the function stays above zero,
 * and minus infinity if it stays below. */
double SolveFallingOrInfinity(const std::function<double(double)>& function, double guess, double step);

/** The logarithm of the integral of exp(f) over the real line, to 1e-8, for a smooth f with one peak that falls at
 * least linearly on both sides. `width` is a guess at the peak's. */
double LogIntegralOfPeak(const std::function<double(double)>& f, double guess, double width);

/** A cheap stand-in for a smooth log-survival function: a cubic spline through `knots` of its values. */
std::function<double(double)> InterpolateTail(const std::function<double(double)>& logSurvival, double lowest,
                                              double highest, int knots);

} // namespace otb::sar

#endif
