// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAREncounters_h
#define otbSAREncounters_h

#include "otbSARTrail.h"

namespace otb::sar
{

/** Two movers that meet give one sighting for a while, so one trail ends there and the other may go on with the wrong
 * mover. This joins what goes in with what comes out, so that both keep their velocities. The trails are tidy. */
void Untangle(std::vector<Trail>& trails);

} // namespace otb::sar

#endif
