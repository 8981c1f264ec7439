// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"

namespace otb::sar
{

void Application::DoUpdateParameters()
{
  m_Parts.UpdateParameters();
}

void Application::DoExecute()
{
  m_Parts.Execute([this] { Run(); });
}

void Application::AfterExecuteAndWriteOutputs()
{
  m_Parts.AfterExecuteAndWriteOutputs();
}

} // namespace otb::sar
