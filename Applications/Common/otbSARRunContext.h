// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRunContext_h
#define otbSARRunContext_h

#include "otbSAROptions.h"
#include "otbSAROutputs.h"
#include "otbSARRunLog.h"

namespace otb::sar
{

/** The parts of an application that the steps of its run work with. */
struct RunContext
{
  const Options& options;
  RunLog& log;
  Outputs& outputs;
};

} // namespace otb::sar

#endif
