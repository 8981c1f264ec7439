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

/** -in, for a detector of one image that takes any scale. */
void AddImageOfDetector(Options& options);

/** -out, -outvec, -outreport, -outscore, -outthreshold, -pfa and the mask. `ownFields` tells what a detector's objects
 * carry beside the usual. With `automaticPfa`, which tells what that means, -pfa may be left to the detector.
 */
void AddDetectorOutputsAndRate(Options& options, Outputs& outputs, const std::string& ownFields = "",
                               double defaultPfa = CFARImageFilter::DefaultPfa, const std::string& automaticPfa = "");

/** Whether a detector takes its clutter from a ring, and so has -window and -guard. */
enum class RingOptions
{
  Included,
  Omitted,
  /** -window is auto by default. */
  Automatic
};

/** What a detector's objects are. -merge takes auto, but for plain targets. */
enum class ObjectKind
{
  Targets,
  TargetsOrAreas,
  Hulls
};

/** The groups Clutter, Reading, Objects and Memory. */
void AddDetectorOptions(Options& options, RingOptions ring = RingOptions::Included,
                        ObjectKind objects = ObjectKind::Targets);

/** Gives a detector its rate and its opening. */
void ConfigureDecision(const Options& options, CFARImageFilter& detector);

/** As ConfigureDecision, with its estimator and its ring. `automatic` stands for -window auto. */
void ConfigureDetector(const Options& options, CFARImageFilter& detector, const Ring& automatic = {});

/** -window and -guard. */
Ring GetRing(const Options& options, const Ring& automatic);

ObjectRules GetObjectRules(const Options& options, const Outputs& outputs);

} // namespace otb::sar

#endif
