// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPhaseFormats_h
#define otbSARPhaseFormats_h

#include "otbSARPhaseHistory.h"

namespace otb::sar
{

/** `head` is the start of the file. */
PhaseHistory OpenCphd(const std::string& path, const std::string& head);
PhaseHistory OpenGotcha(const std::vector<std::string>& paths);

/** Why no radar can have recorded a pulse. Null if one can. */
const char* FaultOf(const Pulse& pulse);

/** Throws Error unless samples can be summed without overflow. */
void RequireFinite(const std::string& file, const Pulse& pulse, const ComplexPixel* samples, Index count);

} // namespace otb::sar

#endif
