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

void Progress::During(itk::ProcessObject* filter, double from, double to, const std::function<void()>& work)
{
  m_From = from;
  m_To = to;
  const auto command = itk::MemberCommand<Progress>::New();
  command->SetCallbackFunction(this, &Progress::OnProgress);
  const auto tag = filter != nullptr ? filter->AddObserver(itk::ProgressEvent(), command) : 0;
  const auto forget = [tag](itk::ProcessObject* followed) { followed->RemoveObserver(tag); };
  const std::unique_ptr<itk::ProcessObject, decltype(forget)> scope(filter, forget);
  work();
}

void Progress::OnProgress(itk::Object* filter, const itk::EventObject& /*event*/)
{
  Advance(m_From + (m_To - m_From) * static_cast<itk::ProcessObject*>(filter)->GetProgress());
}

void Progress::Finish()
{
  Advance(1);
  InvokeEvent(itk::EndEvent());
}

} // namespace otb::sar
