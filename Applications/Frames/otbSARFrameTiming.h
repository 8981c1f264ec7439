// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameTiming_h
#define otbSARFrameTiming_h

#include "otbSARFrameFiles.h"
#include "otbSARRunContext.h"
#include "otbSARTrackFields.h"

namespace otb::sar
{

/** From -interval and -subapertures, or else from what the frames record. Throws Error. */
FrameTiming TimingOf(const RunContext& context, const FrameFiles& input, const GroundModel& ground);

} // namespace otb::sar

#endif
