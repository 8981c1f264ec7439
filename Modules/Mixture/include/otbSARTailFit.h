// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailFit_h
#define otbSARTailFit_h

#include "otbSARHistogram.h"
#include "otbSARTailLaw.h"

#include <optional>

namespace otb::sar
{

/** The fit ends where the clutter's tail probability falls to this. Brighter pixels are taken for targets. */
constexpr double TailFitDepth = 1e-7;

struct TailFit
{
  TailLaw law;
  /** The pixels that the fit saw. */
  Index pixels = 0;
  /** False if no law of clutter comes near the histogram. */
  bool followsTail = true;
};

/** Fits a TailLaw of at most `components` Gaussians to the brightest 15 % of a histogram of contrasts.
 *
 * Targets are kept out in two ways. The fit stops at TailFitDepth, and an excess of pixels that grows towards the far
 * tail goes to a component of its own, which is then discarded. Clutter components are added while each lowers the
 * misfit by much more than chance. `roundingStep` is that of a typical pixel, in dB. Gives nothing if the contrasts
 * have next to no spread. */
std::optional<TailFit> FitTail(const DecibelHistogram& contrasts, int components, double roundingStep = 0);

} // namespace otb::sar

#endif
