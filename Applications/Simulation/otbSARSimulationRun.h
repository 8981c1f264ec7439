// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSimulationRun_h
#define otbSARSimulationRun_h

#include "otbSARRunContext.h"
#include "otbSARSimulationOptions.h"

namespace otb::sar
{

/** Writes the images or the echoes of a scene, and its truth. */
void RunSimulation(const RunContext& context, const SimulationOptions& options);

} // namespace otb::sar

#endif
