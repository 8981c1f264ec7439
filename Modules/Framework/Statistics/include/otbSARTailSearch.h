// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailSearch_h
#define otbSARTailSearch_h

#include "otbSARHistogram.h"

#include <optional>
#include <vector>

namespace otb::sar
{

/** The fit ends where the clutter's tail probability falls to this. Brighter pixels are taken for targets. */
constexpr double TailFitDepth = 1e-7;

/** A tail is fitted in units u that are 0 at the median of the non-zero contrasts, and 1 at their 90th percentile. */
struct TailUnits
{
  /** The median, and the height of the 90th percentile above it, in dB. */
  double centre = 0;
  double scale = 1;
  double nonZeroShare = 1;

  /** Gives nothing if the contrasts have next to no spread. */
  static std::optional<TailUnits> Of(const DecibelHistogram& contrasts);
};

/** The laws among which a tail is sought. Any real values of the parameters must give a law. */
class TailFamily
{
public:
  using Parameters = std::vector<double>;

  virtual ~TailFamily() = default;

  /** Where to start looking. The first is near the law of plain speckle. */
  virtual std::vector<Parameters> Starts() const = 0;
  /** P(u > edge), for each edge. It need not be accurate below 1e-12. */
  virtual std::vector<double> Survivals(const Parameters& law, const std::vector<double>& edges) const = 0;
  /** The u that is exceeded with probability pfa. */
  virtual double Threshold(const Parameters& law, double pfa) const = 0;

  /** How unlikely a parameter's value is, in standard deviations. It keeps every parameter determined. */
  virtual double Prior(std::size_t /*index*/, double value) const
  {
    return 0.1 * value;
  }
  /** How far a law contradicts what else is known of the clutter, in standard deviations. */
  virtual double Contradiction(const Parameters& /*law*/) const
  {
    return 0;
  }
  /** False for a law that can only have come from taking in targets. */
  virtual bool IsClutter(const Parameters& /*law*/) const
  {
    return true;
  }
  /** Starting points for a law with more parameters; none if there is no richer one. */
  virtual std::vector<Parameters> Richer(const Parameters& /*law*/) const
  {
    return {};
  }
};

struct FoundTail
{
  TailFamily::Parameters law;
  /** False if no law of the family comes near the histogram. */
  bool followsTail = true;
};

/** Fits a family to the brightest 15 % of a histogram of contrasts.
 *
 * Targets are kept out in two ways. The fit stops at TailFitDepth, and an excess of pixels that grows towards the far
 * tail goes to a component of its own, which is then discarded. A richer law is taken while each lowers the misfit by
 * much more than chance. `roundingStep` is that of a typical pixel, in dB. */
FoundTail SearchTail(const DecibelHistogram& contrasts, const TailUnits& units, const TailFamily& family,
                     double roundingStep);

} // namespace otb::sar

#endif
