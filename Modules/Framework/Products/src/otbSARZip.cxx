// SPDX-License-Identifier: Apache-2.0
#include "otbSARZip.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"

#include <zip.h>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <cstdio>
#include <functional>
#include <utility>

namespace otb::sar
{
namespace
{

/** Empty for a file that lies in none. */
std::pair<std::string, std::string> ArchiveAndMember(const std::string& path)
{
  const std::string prefix = "/vsizip/";
  if (path.rfind(prefix, 0) != 0)
  {
    return {};
  }
  const std::string rest = path.substr(prefix.size());
  if (const std::size_t brace = rest.find("}/"); rest[0] == '{' && brace != std::string::npos)
  {
    return {rest.substr(1, brace - 1), rest.substr(brace + 2)};
  }
  const std::size_t end = rest.find(".zip/");
  return end == std::string::npos ? std::pair<std::string, std::string>()
                                  : std::pair{rest.substr(0, end + 4), rest.substr(end + 5)};
}

/** Gives `receive` the size of a file in a zip and each piece of it. What only GDAL can reach, such as a zip in a zip,
 * is not read. */
void ReadThrough(const std::string& path, const std::function<void(zip_uint64_t, const char*, std::size_t)>& receive)
{
  const auto [name, member] = ArchiveAndMember(path);
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open(name.c_str(), ZIP_RDONLY, nullptr), zip_discard);
  zip_stat_t status{};
  if (!archive || zip_stat(archive.get(), member.c_str(), ZIP_FL_ENC_RAW, &status) != 0)
  {
    return;
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive.get(), status.index, 0),
                                                               zip_fclose);
  if (!file)
  {
    ThrowDamaged(Text(member, " in ", name), zip_strerror(archive.get()));
  }
  std::vector<char> buffer(1 << 20);
  zip_uint64_t total = 0;
  for (zip_int64_t count = 0; (count = zip_fread(file.get(), buffer.data(), buffer.size())) != 0;)
  {
    if (count < 0 || (total += count) > status.size)
    {
      ThrowDamaged(Text(member, " in ", name),
                   count < 0 ? zip_file_strerror(file.get()) : "it is longer than the zip says");
    }
    receive(status.size, buffer.data(), count);
  }
}

using Scratch = std::shared_ptr<std::FILE>;

/** Null unless it takes at most half of what is free. A folder in memory would make memory grow with the image. */
Scratch OpenScratch(zip_uint64_t bytes)
{
  std::error_code failure;
  for (const std::string& folder : {std::filesystem::temp_directory_path(failure).string(), std::string("/var/tmp")})
  {
    struct statfs system = {};
    const bool hasRoom = statfs(folder.c_str(), &system) == 0 && system.f_type != TMPFS_MAGIC &&
                         system.f_bavail * system.f_bsize / 2 > bytes;
    if (std::FILE* file = hasRoom ? fdopen(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600), "wb") : nullptr)
    {
      return {file, std::fclose};
    }
  }
  return nullptr;
}

} // namespace

void RequireIntact(const std::string& path)
{
  ReadThrough(path, [](zip_uint64_t /*size*/, const char* /*bytes*/, std::size_t /*count*/) {});
}

std::shared_ptr<GDALDataset> OpenUnpacked(const std::string& path)
{
  Scratch scratch;
  bool isFirst = true;
  const auto store = [&](zip_uint64_t size, const char* bytes, std::size_t count)
  {
    if (std::exchange(isFirst, false))
    {
      scratch = OpenScratch(size);
    }
    if (scratch && (std::fwrite(bytes, 1, count, scratch.get()) != count || std::fflush(scratch.get()) != 0))
    {
      scratch.reset();
    }
  };
  ReadThrough(path, store);
  try
  {
    if (scratch)
    {
      const std::shared_ptr<GDALDataset> copy = OpenPixels(Text("/proc/self/fd/", fileno(scratch.get())));
      return {std::make_shared<std::pair<Scratch, std::shared_ptr<GDALDataset>>>(scratch, copy), copy.get()};
    }
  }
  catch (const Error&)
  {
    // The original gives the same fault under its own name.
  }
  return OpenPixels(path);
}

} // namespace otb::sar
