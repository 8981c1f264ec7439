// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPLaws_h
#define otbSARIMPLaws_h

// The laws of the IMP metric of clutter, from Shi et al. (Acta Electronica Sinica, 2012), whose equation numbers these
// are. Densities and tails take zeta > 0 and are good to 1e-8. Thresholds take pfa in (0, 1).
#include "otbSARTextureLaw.h"

#include <array>
#include <optional>

namespace otb::sar
{

/** The mean of ln zeta, and its second and third central moments (19). */
using LogCumulants = std::array<double, 3>;

/** The log-cumulants of the texture: what is left once the speckle's are taken out. */
LogCumulants WithoutSpeckle(const LogCumulants& cumulants);

/** Homogeneous clutter (7): Gamma of shape 1/2. */
struct ChiSquareLaw
{
  double nu0;

  /** By equation (20). */
  static ChiSquareLaw Estimate(const LogCumulants& cumulants);
  double Density(double zeta) const;
  double LogSurvival(double zeta) const;
  double Threshold(double pfa) const;
};

/** Inverse Gamma texture (11), with alpha < 0. */
struct S0Law
{
  double alpha;
  double nu;

  /** By equation (23), which has no solution if ln zeta varies no more than speckle alone makes it. */
  static std::optional<S0Law> Estimate(const LogCumulants& cumulants);
  double Density(double zeta) const;
  double LogSurvival(double zeta) const;
  double Threshold(double pfa) const;
};

/** Generalised inverse Gaussian texture (15). With epsilon = 0 and alpha < 0 it is S0Law. */
struct SLaw
{
  double alpha;
  double epsilon;
  double nu;

  /** By equation (30), which fails where (23) does. A third cumulant that no law with alpha <= 0 has gives the nearest
   * one. */
  static std::optional<SLaw> Estimate(const LogCumulants& cumulants);
  double Density(double zeta) const;
  double LogSurvival(double zeta) const;
  double Threshold(double pfa) const;
};

} // namespace otb::sar

#endif
