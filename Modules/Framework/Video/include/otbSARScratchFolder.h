// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScratchFolder_h
#define otbSARScratchFolder_h

#include <filesystem>

namespace otb::sar
{

/** A folder under TMPDIR that goes, with its files, when this does. */
class ScratchFolder
{
public:
  /** Throws Error if it cannot be made. */
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& Path() const
  {
    return m_Path;
  }

  [[noreturn]] static void ThrowWriteError(const std::string& cause);

private:
  std::filesystem::path m_Path;
};

} // namespace otb::sar

#endif
