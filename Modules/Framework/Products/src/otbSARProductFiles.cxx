// SPDX-License-Identifier: Apache-2.0
#include "otbSARProductFiles.h"

#include "otbSARError.h"
#include "otbSARTruncation.h"
#include "otbSARZip.h"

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
