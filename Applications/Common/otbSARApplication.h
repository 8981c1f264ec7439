// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApplication_h
#define otbSARApplication_h

#include "otbSARApplicationParts.h"

namespace otb::sar
{

/** The base of this module's applications. */
class Application : public Wrapper::Application
{
protected:
  /** The work of the application. It throws Error. */
  virtual void Run() = 0;

  RunContext Context()
  {
    return m_Parts.Context();
  }

private:
  void DoUpdateParameters() final;
  void DoExecute() final;
  void AfterExecuteAndWriteOutputs() final;

  ApplicationParts m_Parts{*this, [this](Progress& progress, const std::string& description)
                           { AddProcess(&progress, description); }};

protected:
  Options& m_Options = m_Parts.options;
  RunLog& m_Log = m_Parts.log;
  Inputs& m_Inputs = m_Parts.inputs;
  Outputs& m_Outputs = m_Parts.outputs;
};

} // namespace otb::sar

#endif
