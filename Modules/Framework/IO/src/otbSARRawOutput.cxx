// SPDX-License-Identifier: Apache-2.0
#include "otbSARRawOutput.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <array>
#include <cerrno>

namespace otb::sar
{

std::optional<RawOutput> RawOutput::Replace(GDALDatasetUniquePtr& dataset, std::optional<double> noData,
                                            const std::filesystem::path& name)
{
  RawOutput output;
  output.m_Name = name;
  const std::string path = dataset->GetDescription();
  const GdalFailures failures;
  // With a no-data value, GDAL would fill the file with it. Without, it only sets the file's size.
  dataset.reset();
  if (!failures.Any())
  {
    constexpr std::array<const char*, 2> tiff{"GTiff", nullptr};
    dataset.reset(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_UPDATE, tiff.data()));
  }
  const bool isOpen = dataset && (!noData || dataset->GetRasterBand(1)->SetNoDataValue(*noData) == CE_None);
  if (isOpen && dataset->GetRawBinaryLayout(output.m_Layout))
  {
    dataset.reset();
  }
  if (!isOpen || failures.Any())
  {
    throw WriteError(name, failures.First());
  }
  if (dataset)
  {
    return std::nullopt;
  }
  output.m_File.reset(VSIFOpenL(path.c_str(), "r+b"));
  output.Check(output.m_File != nullptr);
  return output;
}

void RawOutput::Check(bool succeeded) const
{
  if (!succeeded)
  {
    throw WriteError(m_Name, VSIStrerror(errno));
  }
}

void RawOutput::Write(const Rect& part, const char* pixels, Index rowBytes)
{
  const Index length = part.width * m_Layout.nPixelOffset;
  const Index rowsAtOnce = length == m_Layout.nLineOffset && length == rowBytes ? part.height : 1;
  const Index start = static_cast<Index>(m_Layout.nImageOffset) + part.x * m_Layout.nPixelOffset;
  for (Index row = 0; row < part.height; row += rowsAtOnce)
  {
    // To leave a mask's zeros as holes would be quicker, but a file in so many pieces can take seconds to replace.
    Check(VSIFSeekL(m_File.get(), start + (part.y + row) * m_Layout.nLineOffset, SEEK_SET) == 0 &&
          VSIFWriteL(pixels + row * rowBytes, rowsAtOnce * length, 1, m_File.get()) == 1);
  }
}

void RawOutput::Close()
{
  Check(VSIFFlushL(m_File.get()) == 0 && VSIFCloseL(m_File.release()) == 0);
}

} // namespace otb::sar
