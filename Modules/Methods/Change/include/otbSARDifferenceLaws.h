// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDifferenceLaws_h
#define otbSARDifferenceLaws_h

// The laws of the intensity difference z of clutter, from Wang, Huang and Zhou (Journal on Communications, 2012), whose
// equation numbers these are. Tails are ln P(z > x) for x >= 0, and are good to 1e-8. Those of -z come from Mirrored.
#include "otbSARDifferenceLaw.h"

#include <array>
#include <functional>
#include <optional>

namespace otb::sar
{

/** Sums or means over a sample, from which each law is estimated. */
struct DifferenceMoments
{
  /** The moments of z, of its square and of its cube. */
  std::array<double, 3> raw{};

  double Variance() const
  {
    return raw[1] - raw[0] * raw[0];
  }
  DifferenceMoments Mirrored() const
  {
    return {{-raw[0], raw[1], -raw[2]}};
  }
};

struct GaussianDifference
{
  double mean;
  double deviation;

  static GaussianDifference Estimate(const DifferenceMoments& moments);
  double LogSurvival(double x) const;
  GaussianDifference Mirrored() const
  {
    return {-mean, deviation};
  }
};

/** Homogeneous clutter (7): an asymmetric Laplace law, with these mean sizes of its negative and its positive values.
 */
struct HomogeneousDifference
{
  double below;
  double above;

  /** From the first two moments. It has no solution if the mean exceeds the deviation. */
  static std::optional<HomogeneousDifference> Estimate(const DifferenceMoments& moments);
  double LogSurvival(double x) const;
  HomogeneousDifference Mirrored() const
  {
    return {above, below};
  }
};

/** HomogeneousDifference times a Gamma texture (11). The mean sizes are order times k1 and order times k2. */
struct GammaDifference
{
  double order;
  double k1;
  double k2;

  /** (18) and (22), corrected. For matched images, whose odd moments are zero, it has no solution or a random one. */
  static std::optional<GammaDifference> Estimate(const DifferenceMoments& moments);

  /** From the mean size of z too, which stays well-posed. Nothing if z is no spikier than in homogeneous clutter. */
  static std::optional<GammaDifference> EstimateWithSize(const DifferenceMoments& moments, double meanSize);

  double LogSurvival(double x) const;
  /** For a pfa below P(z > 0). */
  double Threshold(double pfa) const;
  GammaDifference Mirrored() const
  {
    return {order, k2, k1};
  }
};

/** For homogeneous clutter with several looks, of which `positiveShare` of the values are positive: ln P(ln z > x | z >
 * 0), in units of one look's mean positive value. */
std::function<double(double)> MultiLookDifferenceTail(int looks, double positiveShare);

} // namespace otb::sar

#endif
