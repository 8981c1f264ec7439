// SPDX-License-Identifier: Apache-2.0
#include "otbSARProgress.h"

#include "otbSARError.h"
#include "otbSARRunScope.h"

#include <itkCommand.h>

namespace otb::sar
{

void Progress::ReportNowAndThen(std::function<void(double)> reporter)
{
  m_Reporter = std::move(reporter);
}

void Progress::Advance(double share)
{
  if (GetAbortGenerateData() || RunScope::IsInterrupted())
  {
    throw Error("Stopped on request. Nothing was written; run the command again to get its outputs.");
  }
  UpdateProgress(static_cast<float>(share));
  if (const auto now = std::chrono::steady_clock::now(); m_Reporter && now - m_LastReport > std::chrono::seconds(2))
  {
    m_LastReport = now;
    m_Reporter(share);
  }
}

unsigned long Progress::Follow(itk::ProcessObject& filter)
{
  const auto command = itk::MemberCommand<Progress>::New();
  command->SetCallbackFunction(this, &Progress::OnProgress);
  return filter.AddObserver(itk::ProgressEvent(), command);
}

void Progress::OnProgress(itk::Object* filter, const itk::EventObject& /*event*/)
{
  Advance(static_cast<itk::ProcessObject*>(filter)->GetProgress());
}

void Progress::Finish()
{
  Advance(1);
  InvokeEvent(itk::EndEvent());
}

} // namespace otb::sar
