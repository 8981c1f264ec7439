// SPDX-License-Identifier: Apache-2.0
#include "otbSARScratchFile.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <mutex>

namespace otb::sar
{
namespace
{

/** Repeats a pread or a pwrite until all bytes have passed. */
template <class TCall, class TByte>
bool Transfer(const TCall& call, int descriptor, std::int64_t offset, TByte* bytes, std::int64_t count)
{
  for (std::int64_t done = 0; done < count;)
  {
    const ssize_t passed = call(descriptor, bytes + done, count - done, offset + done);
    if (passed == 0 || (passed < 0 && errno != EINTR))
    {
      return false;
    }
    done += passed > 0 ? passed : 0;
  }
  return true;
}

} // namespace

std::shared_ptr<ScratchFile> ScratchFile::Open(std::uint64_t bytes, double share)
{
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < bytes)
  {
    return nullptr;
  }
  // Each must see what the others have reserved.
  static std::mutex oneAtATime;
  const std::lock_guard lock(oneAtATime);
  std::error_code failure;
  for (const std::string& folder : {std::filesystem::temp_directory_path(failure).string(), std::string("/var/tmp")})
  {
    struct statfs system = {};
    const bool hasRoom = statfs(folder.c_str(), &system) == 0 && system.f_type != TMPFS_MAGIC &&
                         share * static_cast<double>(system.f_bavail * system.f_bsize) > static_cast<double>(bytes);
    if (const int descriptor = hasRoom ? open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600) : -1;
        descriptor >= 0)
    {
      // Not every file system can, and the writes tell if the room is gone.
      fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes));
      return std::make_shared<ScratchFile>(descriptor);
    }
  }
  return nullptr;
}

ScratchFile::ScratchFile(int descriptor) : m_Descriptor(descriptor)
{
}

ScratchFile::~ScratchFile()
{
  close(m_Descriptor);
}

bool ReadFully(int descriptor, std::int64_t offset, void* bytes, std::int64_t count)
{
  return Transfer(pread, descriptor, offset, static_cast<char*>(bytes), count);
}

bool WriteFully(int descriptor, std::int64_t offset, const void* bytes, std::int64_t count)
{
  return Transfer(pwrite, descriptor, offset, static_cast<const char*>(bytes), count);
}

} // namespace otb::sar
