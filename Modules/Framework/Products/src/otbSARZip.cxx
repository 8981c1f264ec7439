// SPDX-License-Identifier: Apache-2.0
#include "otbSARZip.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"
#include "otbSARScratchFile.h"

#include <zip.h>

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

} // namespace

void RequireIntact(const std::string& path)
{
  ReadThrough(path, [](zip_uint64_t /*size*/, const char* /*bytes*/, std::size_t /*count*/) {});
}

std::shared_ptr<GDALDataset> OpenUnpacked(const std::string& path)
{
  using Scratch = std::shared_ptr<ScratchFile>;
  Scratch scratch;
  Index stored = 0;
  const auto store = [&](zip_uint64_t size, const char* bytes, std::size_t count)
  {
    if (stored == 0)
    {
      scratch = ScratchFile::Open(size, 0.5);
    }
    if (scratch && !scratch->Write(stored, bytes, static_cast<Index>(count)))
    {
      scratch.reset();
    }
    stored += static_cast<Index>(count);
  };
  ReadThrough(path, store);
  try
  {
    if (scratch)
    {
      const std::shared_ptr<GDALDataset> copy = OpenPixels(Text("/proc/self/fd/", scratch->Descriptor()));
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
