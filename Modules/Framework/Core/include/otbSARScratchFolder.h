// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScratchFolder_h
#define otbSARScratchFolder_h

#include <filesystem>
#include <memory>

namespace otb::sar
{

/** A folder under TMPDIR that goes, with its files, when this does. */
class ScratchFolder
{
public:
  /** Null if it cannot be made, with the cause in `failure`. `purpose` goes into its name. */
  static std::shared_ptr<ScratchFolder> Make(const std::string& purpose, std::error_code& failure);

  explicit ScratchFolder(std::filesystem::path path);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& Path() const
  {
    return m_Path;
  }

private:
  std::filesystem::path m_Path;
};

} // namespace otb::sar

#endif
