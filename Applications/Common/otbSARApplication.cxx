// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"

#include "otbSARError.h"
#include "otbSARRunScope.h"

namespace otb::sar
{

Application::Application()
  : m_Options(*this),
    m_Log(*this, [this](Progress& progress, const std::string& description) { AddProcess(&progress, description); }),
    m_Inputs(m_Options, m_Log),
    m_Outputs(*this, m_Options)
{
}

void Application::FailWithOneMessage(const std::function<void()>& step)
{
  try
  {
    try
    {
      step();
    }
    catch (const itk::ExceptionObject& exception)
    {
      ThrowReadError("an input", exception);
    }
  }
  catch (const Error& error)
  {
    otbAppLogFATAL(<< error.what());
  }
  catch (const std::bad_alloc&)
  {
    otbAppLogFATAL(<< "There is not enough memory. Lower -ram.");
  }
}

void Application::DoUpdateParameters()
{
  m_Outputs.Restore();
}

void Application::DoExecute()
{
  m_Outputs.BeginRun();
  m_Log.Clear();
  m_Options.ForgetReadNumbers();
  const RunScope scope;
  FailWithOneMessage(
      [this]
      {
        Run();
        m_Log.Add(m_Options.CheckUnreadNumbers());
      });
  m_Outputs.EndRun();
}

void Application::AfterExecuteAndWriteOutputs()
{
  FailWithOneMessage([this] { m_Outputs.RequireAny(); });
  m_Outputs.Restore();
}

} // namespace otb::sar
