// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPairLaw_h
#define otbSARPairLaw_h

#include <vector>

namespace otb::sar
{

/** The joint law of two neighbouring echoes of developed speckle: equation (5) of Wang and Chen (Journal of Electronics
 * and Information Technology, 2018), as nodes for integrals over it.
 *
 * The law is even in the logarithm of the amplitude ratio and in the phase, so both are taken positive. The nodes are
 * the ratio's quantiles, and each has the phase's distribution on a grid that is as fine as the law is narrow. */
class PairLaw
{
public:
  static constexpr double MaximumLooks = 100;

  /** The joint density of the ratio v and the phase difference, for 0 <= rho < 1. Good to 1e-9 of its peak. */
  static double Density(double ratio, double phase, double rho, double looks);

  struct Node
  {
    /** The weaker amplitude over the stronger. */
    double ratio;
    /** Rising from 0 to pi. */
    std::vector<double> phases;
    /** The chance of a smaller phase than each. */
    std::vector<double> shares;

    double ShareBelow(double phase) const;
  };

  /** Throws Error unless 0 <= rho <= 1 and 1 <= looks <= MaximumLooks. A probability is good to 1 / (2 nodes) at worst,
   * and mostly to ten times that. */
  PairLaw(double rho, double looks, int nodes = 400);

  /** All nodes weigh the same. */
  const std::vector<Node>& Nodes() const
  {
    return m_Nodes;
  }

private:
  std::vector<Node> m_Nodes;
};

} // namespace otb::sar

#endif
