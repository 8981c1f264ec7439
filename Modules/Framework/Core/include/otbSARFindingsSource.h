// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFindingsSource_h
#define otbSARFindingsSource_h

#include "otbSARFindings.h"

#include <functional>

namespace otb::sar
{

/** The part of a filter that tells what it finds in its inputs, and what it warns of. */
class FindingsSource
{
public:
  using Reporter = std::function<void(const Findings&)>;

  /** Gets the findings as they are made. By default the warnings go to OTB's log. With null they go nowhere. */
  void SetReporter(Reporter reporter);

  /** \cond */
  /** For an application, whose user knows the settings as options. */
  void NameOptionsInFindings();
  /** \endcond */

protected:
  FindingsSource();
  ~FindingsSource() = default;

  void Report(Findings findings);
  /** All that was reported since ForgetFindings. */
  const Findings& Reported() const;
  void ForgetFindings();

private:
  Reporter m_Reporter;
  bool m_NamesOptions = false;
  Findings m_Reported;
};

} // namespace otb::sar

#endif
