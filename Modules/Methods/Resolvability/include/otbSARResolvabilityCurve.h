// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARResolvabilityCurve_h
#define otbSARResolvabilityCurve_h

#include "otbSARResolvability.h"
#include "otbSARThreads.h"

#include <array>
#include <string>

namespace otb::sar
{

/** The three probabilities against distance. */
class ResolvabilityCurve
{
public:
  static constexpr Index MostPoints = 100000;

  /** In metres. Both ends are included, the last also where it is no whole number of steps from the first. Throws Error
   * if they are out of order, or give over MostPoints. */
  ResolvabilityCurve(const PairLaw& law, double k, double resolution, double first, double last, double step,
                     const Threads& threads);

  std::string ToCsv() const;
  std::string ToSvg(const std::string& title) const;

private:
  /** The distance, and the midpoint, exact and fast probabilities. */
  std::vector<std::array<double, 4>> m_Rows;
};

} // namespace otb::sar

#endif
