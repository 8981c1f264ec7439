// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailBins_h
#define otbSARTailBins_h

#include "otbSARTailSearch.h"

namespace otb::sar
{

/** A histogram of non-zero contrasts on wide bins of u. counts[0] is all that lies below edges[0]; counts[i] lies
 * between edges[i - 1] and edges[i]. */
struct TailBins
{
  /** `modelError` is the relative error that a law is allowed even in a full bin. `roundingStep` is that of a typical
   * pixel, in dB. */
  TailBins(const DecibelHistogram& contrasts, const TailUnits& units, double darkest, double modelError,
           double roundingStep);

  /** The pixels of a bin under a law that has these survivals at the edges, and this many pixels in all. */
  static double Expected(std::size_t bin, const std::vector<double>& survivals, double pixels);

  /** How far a bin's count lies above what is expected, in deviations that include the bin's error. */
  double Residual(std::size_t bin, double expected) const;

  /** The first bin whose upper edge is at least u. */
  std::size_t BinAt(double u) const;

  std::vector<double> edges;
  std::vector<double> counts;
  /** The relative error that a law is allowed in each bin. */
  std::vector<double> errors;
  double nonZero = 0;
};

/** Stretches the far tail of a law towards its bins, as far as these go on falling as a tail does. */
TailStretch FindStretch(const TailBins& bins, const TailUnits& units, const std::vector<double>& survivals,
                        double pixels);

} // namespace otb::sar

#endif
