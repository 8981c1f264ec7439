// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApplication_h
#define otbSARApplication_h

#include "otbSARInputs.h"
#include "otbSAROptions.h"
#include "otbSAROutputs.h"
#include "otbSARRunContext.h"
#include "otbSARRunLog.h"

namespace otb::sar
{

/** The base of this module's applications. It runs them with the process set up, and gives one message for a failure.
 *
 * They write their files themselves, all in one pass and during Execute. With no file named, Execute only builds the
 * pipeline, so that the image outputs can feed another application in memory. */
class Application : public Wrapper::Application
{
protected:
  Application();

  /** The work of the application. It throws Error. */
  virtual void Run() = 0;

  RunContext Context()
  {
    return {m_Options, m_Log, m_Outputs};
  }

  Options m_Options;
  RunLog m_Log;
  Inputs m_Inputs;
  Outputs m_Outputs;

private:
  void DoUpdateParameters() final;
  void DoExecute() final;
  void AfterExecuteAndWriteOutputs() final;

  /** Calls `step`, and turns what it throws into OTB's fatal message. */
  void FailWithOneMessage(const std::function<void()>& step);
};

} // namespace otb::sar

#endif
