// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRunLog_h
#define otbSARRunLog_h

#include "otbSARFindingsSource.h"
#include "otbSARProgress.h"

#include <otbWrapperApplication.h>

#include <functional>

namespace otb::sar
{

/** Tells the user what a run finds and how far it is, and keeps the findings for the report. */
class RunLog
{
public:
  /** Hands a progress bar and its description to OTB's front ends. */
  using ProgressShower = std::function<void(Progress&, const std::string&)>;

  RunLog(const Wrapper::Application& application, ProgressShower showProgress);

  void Add(const Findings& findings);
  void Note(const std::string& note);
  void Warn(const std::string& warning);

  /** Logs what a filter finds from now on, when another application reads it. That may be after this one has gone. */
  void Follow(FindingsSource& filter) const;

  /** All that was added since Clear. */
  const Findings& Logged() const
  {
    return m_Logged;
  }

  /** Until Clear, each warning starts with this, such as the name of a swath. */
  void SetWarningPrefix(std::string prefix);

  void Clear();

  Progress::Pointer StartProgress(const std::string& description) const;

private:
  const Wrapper::Application& m_Application;
  ProgressShower m_ShowProgress;
  Findings m_Logged;
  std::string m_WarningPrefix;
};

} // namespace otb::sar

#endif
