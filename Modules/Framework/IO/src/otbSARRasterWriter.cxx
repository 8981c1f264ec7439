// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterWriter.h"

#include "otbSARError.h"

#include <boost/algorithm/string.hpp>

#include <fstream>
#include <numeric>

namespace otb::sar
{
namespace
{

GDALDriver& Driver(const std::string& name)
{
  GDALAllRegister();
  return *GetGDALDriverManager()->GetDriverByName(name.c_str());
}

/** GDAL describes an ENVI image by the path that it was written to, which is a temporary one. */
bool ForgetFolder(const std::filesystem::path& header)
{
  std::string text = Text(std::ifstream(header, std::ios::binary).rdbuf());
  boost::erase_first(text, header.parent_path().string() + "/");
  return !text.empty() && (std::ofstream(header, std::ios::binary) << text << std::flush).good();
}

} // namespace

RasterWriter::RasterWriter(RasterRequest request, std::filesystem::path path, GDALDataType type, int bands,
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
  if (GDALDataTypeIsComplex(type) != FALSE && bands > 1)
  {
    // Complex frames come a few at a time.
    options.SetNameValue("INTERLEAVE", options.FetchNameValueDef("INTERLEAVE", "BAND"));
  }

  const GdalFailures failures;
  const Rect& box = m_Request.box;
  m_WritesRows = bands == 1 && box.width >= 1024 && m_Request.creationOptions.empty();
  if (m_WritesRows)
  {
    options.SetNameValue("BLOCKYSIZE", "1");
  }
  GDALDatasetUniquePtr dataset(Driver("GTiff").Create(m_TiffPath.c_str(), static_cast<int>(box.width),
                                                      static_cast<int>(box.height), bands, type, options.List()));
  Check(failures, dataset != nullptr);
  georeferencing.From(box.x, box.y).WriteTo(*dataset);
  for (int band = 1; noData && band <= bands; ++band)
  {
    dataset->GetRasterBand(band)->SetNoDataValue(*noData);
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
void RasterWriter::WriteAs(GDALDataType type, const PlaneView<const T>& pixels, const Rect& tile, int firstBand)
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
  if (GDALRasterBand& band = *m_Dataset->GetRasterBand(1);
      m_WritesRows && part.width == box.width && band.GetRasterDataType() == type)
  {
    for (Index y = part.y; y < part.Bottom(); ++y)
    {
      Check(failures, band.WriteBlock(0, static_cast<int>(y - box.y), const_cast<T*>(pixels.At(part.x, y))) == CE_None);
    }
    return;
  }
  std::vector<int> bands(pixels.components);
  std::iota(bands.begin(), bands.end(), firstBand + 1);
  const GSpacing pixelBytes = pixels.components * GSpacing{sizeof(T)};
  const CPLErr result = m_Dataset->RasterIO(
      GF_Write, static_cast<int>(part.x - box.x), static_cast<int>(part.y - box.y), width, height,
      const_cast<T*>(pixels.At(part.x, part.y)), width, height, type, static_cast<int>(bands.size()), bands.data(),
      pixelBytes, pixels.rect.width * pixelBytes, sizeof(T), nullptr);
  Check(failures, result == CE_None);
}

void RasterWriter::Write(const AnyImage& image, const Rect& tile, int firstBand)
{
  if (const auto* mask = dynamic_cast<const MaskImage*>(&image))
  {
    WriteAs(GDT_Byte, BufferOf(*mask), tile, firstBand);
  }
  else if (const auto* complex = dynamic_cast<const ComplexImage*>(&image))
  {
    WriteAs(GDT_CFloat32, BufferOf(*complex), tile, firstBand);
  }
  else if (const auto* bands = dynamic_cast<const BandsImage*>(&image))
  {
    WriteAs(GDT_Float32, BufferOf(*bands), tile, firstBand);
  }
  else if (const auto* complexBands = dynamic_cast<const ComplexBandsImage*>(&image))
  {
    WriteAs(GDT_CFloat32, BufferOf(*complexBands), tile, firstBand);
  }
  else
  {
    WriteAs(GDT_Float32, BufferOf(dynamic_cast<const FloatImage&>(image)), tile, firstBand);
  }
}

void RasterWriter::Label(const char* name)
{
  for (GDALRasterBand* band : m_Dataset->GetBands())
  {
    band->SetDescription(name);
  }
}

void RasterWriter::Record(const ImagingRecord& record)
{
  record.WriteTo(*m_Dataset);
}

void RasterWriter::Flush()
{
  const GdalFailures failures;
  for (GDALRasterBand* band : m_Dataset->GetBands())
  {
    Check(failures, band->FlushCache() == CE_None);
  }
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
  CPLStringList options = ToStringList(m_Request.creationOptions);
  if (m_Request.driver == "COG")
  {
    // A mean of the values of a mask would be no value of it.
    options.SetNameValue("RESAMPLING", options.FetchNameValueDef("RESAMPLING", "NEAREST"));
    options.SetNameValue("BIGTIFF", options.FetchNameValueDef("BIGTIFF", "IF_SAFER"));
  }
  GDALDatasetUniquePtr copy(
      Driver(m_Request.driver).CreateCopy(path.c_str(), m_Dataset.get(), FALSE, options.List(), nullptr, nullptr));
  Check(failures, copy != nullptr);
  copy.reset();
  m_Dataset.reset();
  Check(failures, GDALDriver::QuietDelete(m_TiffPath.c_str()) == CE_None);
  Check(failures, m_Request.driver != "ENVI" || ForgetFolder(std::filesystem::path(m_Path).replace_extension(".hdr")));
}

} // namespace otb::sar
