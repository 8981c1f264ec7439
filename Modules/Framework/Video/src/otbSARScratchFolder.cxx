// SPDX-License-Identifier: Apache-2.0
#include "otbSARScratchFolder.h"

#include "otbSARError.h"

#include <cerrno>
#include <cstdlib>

namespace otb::sar
{

ScratchFolder::ScratchFolder()
{
  std::error_code failure;
  std::string name = std::filesystem::temp_directory_path(failure) / "sardetection-frames-XXXXXX";
  if (failure || mkdtemp(name.data()) == nullptr)
  {
    ThrowWriteError(failure ? failure.message() : std::generic_category().message(errno));
  }
  m_Path = std::filesystem::absolute(name);
}

ScratchFolder::~ScratchFolder()
{
  std::error_code ignored;
  std::filesystem::remove_all(m_Path, ignored);
}

void ScratchFolder::ThrowWriteError(const std::string& cause)
{
  throw Error("Cannot keep the frames in the temporary folder (", cause,
              "). Set TMPDIR to a folder whose disk has room for 5 bytes for each pixel of each frame.");
}

} // namespace otb::sar
