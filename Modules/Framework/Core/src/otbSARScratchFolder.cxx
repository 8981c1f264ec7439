// SPDX-License-Identifier: Apache-2.0
#include "otbSARScratchFolder.h"

#include <cerrno>
#include <cstdlib>

namespace otb::sar
{

std::shared_ptr<ScratchFolder> ScratchFolder::Make(const std::string& purpose, std::error_code& failure)
{
  std::string name = std::filesystem::temp_directory_path(failure) / ("sardetection-" + purpose + "-XXXXXX");
  if (!failure && mkdtemp(name.data()) == nullptr)
  {
    failure.assign(errno, std::generic_category());
  }
  return failure ? nullptr : std::make_shared<ScratchFolder>(std::filesystem::absolute(name));
}

ScratchFolder::ScratchFolder(std::filesystem::path path) : m_Path(std::move(path))
{
}

ScratchFolder::~ScratchFolder()
{
  std::error_code ignored;
  std::filesystem::remove_all(m_Path, ignored);
}

} // namespace otb::sar
