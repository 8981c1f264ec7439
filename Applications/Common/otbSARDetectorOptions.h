// SPDX-License-Identifier: Apache-2.0
// The options that all detectors share. A detector declares its inputs, then AddDetectorOutputsAndRate, then its own
// options, then AddDetectorOptions: the front ends show them in that order.
#ifndef otbSARDetectorOptions_h
#define otbSARDetectorOptions_h

#include "otbSARCFARImageFilter.h"
#include "otbSARObjectCollector.h"
#include "otbSAROutputs.h"

namespace otb::sar
{

/** -out, -outvec, -outreport, -outscore, -outthreshold, -pfa and the mask. `ownFields` tells what a detector's objects
 * carry beside the usual. */
void AddDetectorOutputsAndRate(Options& options, Outputs& outputs, const std::string& ownFields = "",
                               double defaultPfa = CFARImageFilter::DefaultPfa);

/** Whether a detector takes its clutter from a ring, and so has -window and -guard. */
enum class RingOptions
{
  Included,
  Omitted,
  /** -window is auto by default, and so is -merge. */
  Automatic
};

/** The groups Clutter, Reading, Objects and Memory. */
void AddDetectorOptions(Options& options, RingOptions ring = RingOptions::Included);

/** Gives a detector its rate, its estimator, its opening and its ring. `automatic` stands for -window auto. */
void ConfigureDetector(const Options& options, CFARImageFilter& detector, const Ring& automatic = {});

/** -window and -guard. */
Ring GetRing(const Options& options, const Ring& automatic);

ObjectRules GetObjectRules(const Options& options, const Outputs& outputs);

} // namespace otb::sar

#endif
