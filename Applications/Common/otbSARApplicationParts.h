// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApplicationParts_h
#define otbSARApplicationParts_h

#include "otbSARInputs.h"
#include "otbSAROptions.h"
#include "otbSAROutputs.h"
#include "otbSARRunContext.h"
#include "otbSARRunLog.h"

namespace otb::sar
{

/** What each application is made of, this module's and a plug-in's. It runs them with the process set up, and gives one
 * message for a failure.
 *
 * They write their files themselves, all in one pass and during Execute. With no file named, Execute only builds the
 * pipeline, so that the image outputs can feed another application in memory. */
class ApplicationParts
{
public:
  ApplicationParts(Wrapper::Application& application, RunLog::ProgressShower showProgress);

  RunContext Context()
  {
    return {options, log, outputs};
  }

  /** These three are for OTB's hooks of like names. `run` throws Error. */
  void UpdateParameters();
  void Execute(const std::function<void()>& run);
  void AfterExecuteAndWriteOutputs();

  Options options;
  RunLog log;
  Inputs inputs;
  Outputs outputs;

private:
  /** Calls `step`, and turns what it throws into OTB's fatal message. */
  void FailWithOneMessage(const std::function<void()>& step);
  void RefreshInputs();

  Wrapper::Application& m_Application;
  /** For each input option, the image that it last had in memory. It is only compared. */
  std::map<std::string, const void*> m_ImagesInMemory;
};

} // namespace otb::sar

#endif
