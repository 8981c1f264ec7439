// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARWeighting_h
#define otbSARWeighting_h

#include "otbSARImagingSettings.h"

#include <vector>

namespace otb::sar
{

/** A weighting of a band or an aperture that runs from 0 to 1. Its mean is 1. */
class Taper
{
public:
  explicit Taper(Weighting weighting);

  bool IsFlat() const
  {
    return m_Cosines.empty();
  }

  double operator()(double place) const;

  /** From 0 to `place`, which may lie outside, to within 1e-6. */
  double Integral(double place) const;

private:
  /** The coefficients of the harmonics from the first on, about the middle. */
  std::vector<double> m_Cosines;
  std::vector<double> m_Integrals;
};

} // namespace otb::sar

#endif
