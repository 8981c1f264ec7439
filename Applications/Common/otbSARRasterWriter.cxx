// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterWriter.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

GDALDriver& Driver(const std::string& name)
{
  GDALAllRegister();
  return *GetGDALDriverManager()->GetDriverByName(name.c_str());
}

} // namespace

RasterWriter::RasterWriter(RasterRequest request, std::filesystem::path path, GDALDataType type,
                           std::optional<double> noData, const Georeferencing& georeferencing)
  : m_Request(std::move(request)), m_Path(std::move(path)), m_TiffPath(m_Path)
{
  if (m_Request.driver == "PNG" && type != GDT_Byte && type != GDT_UInt16)
  {
    throw Error("PNG cannot hold the ", GDALGetDataTypeName(type), " pixels of ", m_Path.filename(),
                ". End the name in .tif.");
  }
  const bool isTiff = m_Request.driver == "GTiff";
  m_TiffPath += isTiff ? "" : ".tif";
  CPLStringList options = ToStringList(isTiff ? m_Request.creationOptions : std::vector<std::string>());
  options.SetNameValue("BIGTIFF", options.FetchNameValueDef("BIGTIFF", "IF_SAFER"));

  const GdalFailures failures;
  const Rect& box = m_Request.box;
  GDALDatasetUniquePtr dataset(Driver("GTiff").Create(m_TiffPath.c_str(), static_cast<int>(box.width),
                                                      static_cast<int>(box.height), 1, type, options.List()));
  Check(failures, dataset != nullptr);
  georeferencing.From(box.x, box.y).WriteTo(*dataset);
  if (noData)
  {
    dataset->GetRasterBand(1)->SetNoDataValue(*noData);
  }
  Check(failures);
  m_Dataset = std::move(dataset);
}

RasterWriter::~RasterWriter()
{
  const GdalFailures ofNoMoreInterest;
  m_Dataset.reset();
}

void RasterWriter::Check(const GdalFailures& failures, bool succeeded) const
{
  if (!succeeded || failures.Any())
  {
    throw WriteError(m_Path, failures.First());
  }
}

template <class T>
void RasterWriter::WriteAs(GDALDataType type, const PlaneView<const T>& pixels, const Rect& tile)
{
  const Rect& box = m_Request.box;
  const Rect part = tile.Within(box);
  if (part.Area() == 0)
  {
    return;
  }
  const auto width = static_cast<int>(part.width);
  const auto height = static_cast<int>(part.height);
  const GdalFailures failures;
  const CPLErr result = m_Dataset->GetRasterBand(1)->RasterIO(GF_Write, static_cast<int>(part.x - box.x),
                                                              static_cast<int>(part.y - box.y), width, height,
                                                              const_cast<T*>(pixels.At(part.x, part.y)), width, height,
                                                              type, sizeof(T), pixels.rect.width * sizeof(T), nullptr);
  Check(failures, result == CE_None);
}

void RasterWriter::Write(const PlaneView<const std::uint8_t>& pixels, const Rect& tile)
{
  WriteAs(GDT_Byte, pixels, tile);
}

void RasterWriter::Write(const PlaneView<const float>& pixels, const Rect& tile)
{
  WriteAs(GDT_Float32, pixels, tile);
}

void RasterWriter::Flush()
{
  const GdalFailures failures;
  Check(failures, m_Dataset->GetRasterBand(1)->FlushCache() == CE_None);
}

void RasterWriter::Close()
{
  {
    const GdalFailures failures;
    m_Dataset.reset();
    Check(failures);
  }
  if (m_TiffPath != m_Path)
  {
    ConvertFormat();
  }
}

void RasterWriter::ConvertFormat()
{
  const GdalFailures failures;
  m_Dataset = TryOpen(m_TiffPath, GDAL_OF_RASTER);
  Check(failures, m_Dataset != nullptr);
  // As in OTB, an ENVI image is named by its header, and its pixels are in a file without the extension.
  const std::filesystem::path path =
      m_Request.driver == "ENVI" ? std::filesystem::path(m_Path).replace_extension() : m_Path;
  GDALDatasetUniquePtr copy(Driver(m_Request.driver)
                                .CreateCopy(path.c_str(), m_Dataset.get(), FALSE,
                                            ToStringList(m_Request.creationOptions).List(), nullptr, nullptr));
  Check(failures, copy != nullptr);
  copy.reset();
  m_Dataset.reset();
  Check(failures, GDALDriver::QuietDelete(m_TiffPath.c_str()) == CE_None);
}

} // namespace otb::sar
