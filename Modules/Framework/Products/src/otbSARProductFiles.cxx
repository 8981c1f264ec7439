// SPDX-License-Identifier: Apache-2.0
#include "otbSARProductFiles.h"

#include "otbSARError.h"
#include "otbSARTruncation.h"

#include <zip.h>

namespace otb::sar
{
namespace
{

using OpenFile = std::unique_ptr<VSILFILE, int (*)(VSILFILE*)>;

std::string FirstBytes(const std::string& path, std::size_t count)
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const OpenFile file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  std::string bytes(count, ' ');
  bytes.resize(file ? VSIFReadL(bytes.data(), 1, count, file.get()) : 0);
  return bytes;
}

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

} // namespace

bool Exists(const std::string& path)
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  VSIStatBufL status{};
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

std::vector<std::string> NamesIn(const std::string& folder)
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const CPLStringList list(VSIReadDir(folder.c_str()));
  std::vector<std::string> names(list.List(), list.List() + list.size());
  std::sort(names.begin(), names.end());
  return names;
}

std::string HeadOf(const std::string& path)
{
  // A pipe would lose what is read here.
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  VSIStatBufL status{};
  return VSIStatL(path.c_str(), &status) == 0 && VSI_ISREG(status.st_mode) ? FirstBytes(path, 1024) : "";
}

std::string ReadSmallFile(const std::string& path)
{
  constexpr Index mostBytes = 64 << 20;
  VSIStatBufL status{};
  if (VSIStatL(path.c_str(), &status) != 0 || status.st_size > mostBytes)
  {
    ThrowDamaged(path, Text("it is missing, or larger than ", mostBytes >> 20, " MB"));
  }
  RequireIntact(path);
  std::string bytes = FirstBytes(path, status.st_size);
  if (static_cast<Index>(bytes.size()) != status.st_size)
  {
    ThrowDamaged(path, "it cannot be read to its end");
  }
  return bytes;
}

void RequireIntact(const std::string& path)
{
  const auto [name, member] = ArchiveAndMember(path);
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open(name.c_str(), ZIP_RDONLY, nullptr), zip_discard);
  // What only GDAL can reach, such as a zip in a zip, goes unchecked.
  const zip_int64_t index = archive ? zip_name_locate(archive.get(), member.c_str(), ZIP_FL_ENC_RAW) : -1;
  if (index < 0)
  {
    return;
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive.get(), index, 0), zip_fclose);
  if (!file)
  {
    ThrowDamaged(Text(member, " in ", name), zip_strerror(archive.get()));
  }
  std::vector<char> buffer(1 << 20);
  zip_int64_t count = 1;
  while (count > 0)
  {
    count = zip_fread(file.get(), buffer.data(), buffer.size());
  }
  if (count < 0)
  {
    ThrowDamaged(Text(member, " in ", name), zip_file_strerror(file.get()));
  }
}

std::shared_ptr<GDALDataset> OpenPixels(const std::string& name)
{
  std::shared_ptr<GDALDataset> dataset = TryOpen(name, GDAL_OF_RASTER);
  if (!dataset || dataset->GetRasterCount() == 0)
  {
    ThrowDamaged(name, "it is missing, or is no image");
  }
  RequireWhole(*dataset);
  return dataset;
}

void ThrowDamaged(const std::string& file, const std::string& cause)
{
  std::string line = cause.substr(0, 200);
  std::replace_if(
      line.begin(), line.end(), [](char letter) { return letter < ' ' || letter > '~'; }, ' ');
  throw Error("Cannot read ", file, " (", line, "). Replace the product with a whole copy.");
}

} // namespace otb::sar
