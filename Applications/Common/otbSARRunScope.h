// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRunScope_h
#define otbSARRunScope_h

#include "otbSARGdal.h"

#include <memory>
#include <vector>

namespace otb::sar
{

/** Sets the process up for one run, and puts it back once no run is left. Runs may overlap, on several threads.
 *
 * A signal to stop is held until the run has cleaned up, and then passed on. A file-size limit fails the write instead
 * of killing the process. GDAL's cache, which -ram does not cover, is bounded. The limit on open files is lifted, for
 * long lists of frames. The user's GDAL settings win. */
class RunScope
{
public:
  RunScope();
  ~RunScope();
  RunScope(const RunScope&) = delete;
  RunScope& operator=(const RunScope&) = delete;

  static bool IsInterrupted();

private:
  std::vector<std::unique_ptr<CPLConfigOptionSetter>> m_Options;
  /** The Qt launchers take the user's locale, in which libraries may write a decimal comma. */
  CPLThreadLocaleC m_Locale;
  /** The steps that fail report it themselves, once. */
  GdalFailures m_Unreported;
};

} // namespace otb::sar

#endif
