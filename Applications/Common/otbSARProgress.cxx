// SPDX-License-Identifier: Apache-2.0
#include "otbSARProgress.h"

#include "otbSARError.h"
#include "otbSARRunScope.h"
#include "otbSAREventWatch.h"

#include <optional>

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
  std::optional<EventWatch> progresses;
  if (filter != nullptr)
  {
    progresses.emplace(*filter, itk::ProgressEvent(), [&] { Advance(from + (to - from) * filter->GetProgress()); });
  }
  work();
}

void Progress::Finish()
{
  Advance(1);
  InvokeEvent(itk::EndEvent());
}

} // namespace otb::sar
