// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailSearch_h
#define otbSARTailSearch_h

#include "otbSARHistogram.h"
#include "otbSARThreads.h"

#include <limits>
#include <optional>
#include <vector>

namespace otb::sar
{

/** A tail is fitted in units u that are 0 at the median of the clutter's non-zero contrasts, and 1 at their 90th
 * percentile. Contrasts far above that are not counted as clutter. */
struct TailUnits
{
  /** The median, and the height of the 90th percentile above it, in dB. */
  double centre = 0;
  double scale = 1;
  double nonZeroShare = 1;

  /** Gives nothing if the contrasts have next to no spread. */
  static std::optional<TailUnits> Of(const DecibelHistogram& contrasts);
};

/** The laws among which a tail is sought. Any real values of the parameters must give a law. Several threads may ask at
 * a time. */
class TailFamily
{
public:
  using Parameters = std::vector<double>;

  virtual ~TailFamily() = default;

  /** Where to start looking. The first is near the law of plain speckle. */
  virtual std::vector<Parameters> Starts() const = 0;
  /** P(u > edge) among the non-zero contrasts, for each edge. It need not be accurate below 1e-12. */
  virtual std::vector<double> Survivals(const Parameters& law, const std::vector<double>& edges) const = 0;
  /** The u from which on the family describes clutter. */
  virtual double Darkest() const = 0;
  /** The u beyond which a law may rise above the histogram, for a family whose tail is known to be too heavy. */
  virtual double Brightest() const
  {
    return std::numeric_limits<double>::infinity();
  }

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
  /** Starting points for a law with more parameters; none if there is no richer one. */
  virtual std::vector<Parameters> Richer(const Parameters& /*law*/) const
  {
    return {};
  }
};

/** Lengthens the far tail of a law, for clutter that is spikier than its body shows. */
struct TailStretch
{
  /** In dB. A long tail may as well be weak targets, so it raises no threshold by more than this. */
  static constexpr double GreatestRise = 1.5;

  /** Rising contrasts in dB, and how far each lies above the law's contrast for the same probability. */
  std::vector<double> contrasts;
  std::vector<double> rises;

  double Highest() const;
  /** The contrast at which to read the law. */
  double operator()(double contrast) const;
};

/** How a fitted law lies in its histogram. */
struct TailFit
{
  /** Times the law's tail, this gives the share of all clutter pixels, zeros included, that are brighter. */
  double weight = 1;
  /** False if no law of the family comes near the body of the histogram, or only by leaving a third of it out. */
  bool followsBody = true;
  TailStretch stretch;
};

struct FoundTail
{
  TailFamily::Parameters law;
  TailFit fit;
};

/** Finds the law of a family that follows most of a histogram of contrasts, and rises above it nowhere.
 *
 * Targets only add bright pixels. So a bin that holds too few pixels counts against a law in full, while one that holds
 * too many costs a fixed price at most. `roundingStep` is that of a typical pixel, in dB. */
FoundTail SearchTail(const DecibelHistogram& contrasts, const TailUnits& units, const TailFamily& family,
                     double roundingStep, const Threads& threads = Threads());

} // namespace otb::sar

#endif
