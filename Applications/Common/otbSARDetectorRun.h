// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectorRun_h
#define otbSARDetectorRun_h

#include "otbSARCFARImageFilter.h"
#include "otbSARFilterRun.h"
#include "otbSARObjectCollector.h"

namespace otb::sar
{

/** Runs a detector that has its inputs and its settings: writes the outputs that name a file, logs the summary, and
 * offers the rasters to other applications. `ownRasters` are those beside -out, -outscore and -outthreshold. */
void RunDetector(const RunContext& context, const InputScene& scene, CFARImageFilter& detector,
                 const OwnFields& ownFields = {}, const std::vector<RasterOutput>& ownRasters = {});

} // namespace otb::sar

#endif
