// SPDX-License-Identifier: Apache-2.0
#include "otbSARFindingsSource.h"

#include "otbSARGlossary.h"

#include <otbLogger.h>

#include <algorithm>

namespace otb::sar
{

FindingsSource::FindingsSource()
  : m_Reporter(
        [](const Findings& findings)
        {
          for (const std::string& warning : findings.warnings)
          {
            Logger::Instance()->Warning(warning + "\n");
          }
        })
{
}

void FindingsSource::SetReporter(Reporter reporter)
{
  m_Reporter = std::move(reporter);
}

void FindingsSource::NameOptionsInFindings()
{
  m_NamesOptions = true;
}

void FindingsSource::Report(Findings findings)
{
  if (!m_NamesOptions)
  {
    for (std::vector<std::string>* lines : {&findings.notes, &findings.warnings})
    {
      std::transform(lines->begin(), lines->end(), lines->begin(), WithoutOptions);
    }
  }
  m_Reported.Add(findings);
  if (m_Reporter)
  {
    m_Reporter(findings);
  }
}

const Findings& FindingsSource::Reported() const
{
  return m_Reported;
}

void FindingsSource::ForgetFindings()
{
  m_Reported = {};
}

} // namespace otb::sar
