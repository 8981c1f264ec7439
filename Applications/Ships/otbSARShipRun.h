// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShipRun_h
#define otbSARShipRun_h

#include "otbSARPolarisationOptions.h"
#include "otbSARRunContext.h"

namespace otb::sar
{

/** Searches each swath of -in, or the one of -swath, and writes the outputs that name a file. */
void RunShipDetection(const RunContext& context, const Inputs& inputs, const DetectorMaker& makeDetector);

} // namespace otb::sar

#endif
