// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImagingChecks_h
#define otbSARImagingChecks_h

#include "otbSARImagingPlan.h"

namespace otb::sar
{

/** For ground that no echo shows. */
[[noreturn]] void RefuseUnseen();

/** What the reader has found of a channel's pulses, and their gaps. */
Findings CheckPulses(const FlightPath& path);

} // namespace otb::sar

#endif
