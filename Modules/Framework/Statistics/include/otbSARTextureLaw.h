// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTextureLaw_h
#define otbSARTextureLaw_h

#include <array>
#include <functional>
#include <vector>

namespace otb::sar
{

/** The generalised inverse Gaussian law of a texture w, scaled so that the density of s = ln w peaks at s = 0.
 *
 * That density is proportional to exp(-inverseShape (exp(-s) - 1 + s) - gammaShape (exp(s) - 1 - s)). With one shape
 * alone it is an inverse Gamma or a Gamma law. Neither shape is negative, and one is positive. */
struct TextureLaw
{
  double inverseShape = 0;
  double gammaShape = 0;

  /** The law whose density is proportional to w^(alpha - 1) exp(-epsilon (w + 1 / w)), rescaled to peak at s = 0. */
  static TextureLaw FromBesselForm(double alpha, double epsilon);
  double Alpha() const;
  double Epsilon() const;

  /** The logarithm of the density of s, less that at its peak; and the logarithm of the integral of that density. */
  double LogShape(double s) const;
  double LogArea() const;

  /** The first three cumulants of s. */
  std::array<double, 3> LogCumulants() const;

  struct Node
  {
    double s;
    double weight;
  };
  /** A quadrature rule, at most `longestStep` apart, for means over s. It leaves out weights under exp(-depth). */
  std::vector<Node> Nodes(double longestStep, double depth) const;

  /** ln P(ln speckle + s > logValue), from ln P(ln speckle > x). With a floor, s is that of Floored. */
  double LogCompoundTail(const std::function<double(double)>& logSpeckleTail, double logValue, double floor = 0) const;

  /** ln(floor + (1 - floor) exp(s)). */
  static double Floored(double s, double floor);
};

/** The logarithm of the modified Bessel function K, to 1e-10, for x > 0 and any order. */
double LogBesselK(double order, double x);

} // namespace otb::sar

#endif
