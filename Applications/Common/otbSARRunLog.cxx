// SPDX-License-Identifier: Apache-2.0
#include "otbSARRunLog.h"

#include "otbSARError.h"

#include <unistd.h>

#include <iostream>

namespace otb::sar
{

RunLog::RunLog(const Wrapper::Application& application, ProgressShower showProgress)
  : m_Application(application), m_ShowProgress(std::move(showProgress))
{
}

void RunLog::Print(itk::LoggerBase::PriorityLevelType level, const std::string& line) const
{
  m_Application.GetLogger()->Write(level, line + "\n");
  std::cout.flush(); // OTB does not flush, so a pipe would get the whole log at the end.
}

void RunLog::Add(const Findings& findings)
{
  m_Logged.Add({findings.notes, {}});
  for (const std::string& note : findings.notes)
  {
    Print(itk::LoggerBase::INFO, note);
  }
  for (const std::string& warning : findings.warnings)
  {
    Print(itk::LoggerBase::WARNING, m_Logged.warnings.emplace_back(m_WarningPrefix + warning));
  }
}

void RunLog::Note(const std::string& note)
{
  Add({{note}, {}});
}

void RunLog::Warn(const std::string& warning)
{
  Add({{}, {warning}});
}

void RunLog::SetWarningPrefix(std::string prefix)
{
  m_WarningPrefix = std::move(prefix);
}

void RunLog::Clear()
{
  m_WarningPrefix.clear();
  m_Logged = {};
}

Progress::Pointer RunLog::StartProgress(const std::string& description) const
{
  Progress::Pointer progress = Progress::New();
  // Without a terminal, OTB shows a bar only once it is full.
  if (isatty(STDOUT_FILENO) == 0)
  {
    progress->ReportNowAndThen(
        [this, description](double share)
        { Print(itk::LoggerBase::INFO, Text(description, ": ", std::lround(100 * share), " %")); });
  }
  m_ShowProgress(*progress, description);
  progress->InvokeEvent(itk::StartEvent());
  return progress;
}

} // namespace otb::sar
