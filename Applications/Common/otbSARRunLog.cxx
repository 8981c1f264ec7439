// SPDX-License-Identifier: Apache-2.0
#include "otbSARRunLog.h"

#include "otbSARError.h"

#include <unistd.h>

#include <iostream>

namespace otb::sar
{
namespace
{

void Print(Logger& logger, const Findings& findings)
{
  for (const std::string& note : findings.notes)
  {
    logger.Info(note + "\n");
  }
  for (const std::string& warning : findings.warnings)
  {
    logger.Warning(warning + "\n");
  }
  std::cout.flush(); // OTB does not flush, so a pipe would get the whole log at the end.
}

} // namespace

RunLog::RunLog(const Wrapper::Application& application, ProgressShower showProgress)
  : m_Application(application), m_ShowProgress(std::move(showProgress))
{
}

void RunLog::Follow(FindingsSource& filter) const
{
  filter.NameOptionsInFindings();
  filter.SetReporter([logger = Logger::Pointer(m_Application.GetLogger())](const Findings& findings)
                     { Print(*logger, findings); });
}

void RunLog::Add(const Findings& findings)
{
  Findings lines = findings;
  for (std::string& warning : lines.warnings)
  {
    warning.insert(0, m_WarningPrefix);
  }
  m_Logged.Add(lines);
  Print(*m_Application.GetLogger(), lines);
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
        [this, description](double share) {
          Print(*m_Application.GetLogger(), {{Text(description, ": ", std::lround(100 * share), " %")}, {}});
        });
  }
  m_ShowProgress(*progress, description);
  progress->InvokeEvent(itk::StartEvent());
  return progress;
}

} // namespace otb::sar
