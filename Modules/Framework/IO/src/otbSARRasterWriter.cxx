// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterWriter.h"

#include "otbSARError.h"
#include "otbSARRasterFormats.h"
#include "otbSARScores.h"

#include <numeric>
#include <utility>

namespace otb::sar
{
namespace
{

/** `own` is the output's own no-data value. */
void CheckNoData(double value, std::optional<double> own, GDALDataType type, const std::filesystem::path& path)
{
  const double stored = GDALAdjustValueToDataType(GDALGetNonComplexDataType(type), value, nullptr, nullptr);
  if (GDALDataTypeIsFloating(type) != FALSE ? std::abs(value) > std::abs(stored) * 1.000001 : stored != value)
  {
    throw Error("The ", GDALGetDataTypeName(type), " pixels of ", path.filename(), " cannot hold &nodata=", value,
                ". Give another value, or another type.");
  }
  if (own == MaskNoData && value == MaskDetection)
  {
    throw Error("With &nodata=1, the detections of ", path.filename(),
                " would be taken for no data. Give another value.");
  }
}

} // namespace

RasterWriter::RasterWriter(RasterRequest request, std::filesystem::path path, GDALDataType type, int bands,
                           std::optional<double> noData, const Georeferencing& georeferencing)
  : m_Request(std::move(request)), m_Path(std::move(path)), m_TiffPath(m_Path)
{
  GDALAllRegister();
  CheckFormatHolds(m_Request.driver, type, m_Path);
  if (m_Request.noData)
  {
    CheckNoData(*m_Request.noData, noData, type, m_Path);
    m_OwnNoData = std::exchange(noData, m_Request.noData);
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
  m_MayWriteRaw = bands == 1 && box.width >= 1024 && m_Request.creationOptions.empty() && !m_Request.noData;
  m_NoDataToSet = noData;
  if (m_MayWriteRaw)
  {
    options.SetNameValue("ENDIANNESS", "NATIVE");
  }
  GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
      m_TiffPath.c_str(), static_cast<int>(box.width), static_cast<int>(box.height), bands, type, options.List()));
  Check(failures, dataset != nullptr);
  georeferencing.From(box.x, box.y).WriteTo(*dataset);
  Check(failures);
  m_Dataset = std::move(dataset);
}

RasterWriter::~RasterWriter()
{
  Wait();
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
  ChooseWay(type);
  if (m_Raw)
  {
    m_Raw->Write(part.Moved(-box.x, -box.y), reinterpret_cast<const char*>(pixels.At(part.x, part.y)),
                 pixels.rect.width * Index{sizeof(T)});
    return;
  }
  const GdalFailures failures;
  std::vector<int> bands(pixels.components);
  std::iota(bands.begin(), bands.end(), firstBand + 1);
  const GSpacing pixelBytes = pixels.components * GSpacing{sizeof(T)};
  const CPLErr result = m_Dataset->RasterIO(
      GF_Write, static_cast<int>(part.x - box.x), static_cast<int>(part.y - box.y), width, height,
      const_cast<T*>(pixels.At(part.x, part.y)), width, height, type, static_cast<int>(bands.size()), bands.data(),
      pixelBytes, pixels.rect.width * pixelBytes, sizeof(T), nullptr);
  Check(failures, result == CE_None);
}

template <class T>
void RasterWriter::WritePixels(GDALDataType type, const PlaneView<const T>& pixels, const Rect& tile, int firstBand)
{
  if (!m_OwnNoData)
  {
    WriteAs(type, pixels, tile, firstBand);
    return;
  }
  constexpr bool isComplex = std::is_same_v<T, ComplexPixel>;
  using Wide = std::conditional_t<isComplex, std::complex<double>, double>;
  std::vector<Wide> values(tile.width * pixels.components);
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    std::transform(pixels.At(tile.x, y), pixels.At(tile.Right(), y), values.begin(),
                   [&](Wide value)
                   { return std::isnan(std::real(value)) || value == *m_OwnNoData ? Wide(*m_Request.noData) : value; });
    const Rect row{tile.x, y, tile.width, 1};
    WriteAs<Wide>(isComplex ? GDT_CFloat64 : GDT_Float64, {values.data(), row, pixels.components}, row, firstBand);
  }
}

void RasterWriter::Write(const AnyImage& image, const Rect& tile, int firstBand)
{
  FinishWriting();
  WriteNow(image, tile, firstBand);
}

void RasterWriter::WriteBehind(const AnyImage& image, const Rect& tile)
{
  FinishWriting();
  // What goes through GDAL's cache may be written out by any thread that reads.
  if (!m_Raw)
  {
    WriteNow(image, tile, 0);
    return;
  }
  m_Writing = std::async(std::launch::async, [this, &image, tile] { WriteNow(image, tile, 0); });
}

void RasterWriter::Wait() const
{
  if (m_Writing.valid())
  {
    m_Writing.wait();
  }
}

void RasterWriter::FinishWriting()
{
  if (m_Writing.valid())
  {
    m_Writing.get();
  }
}

void RasterWriter::ChooseWay(GDALDataType type)
{
  const std::optional<double> noData = std::exchange(m_NoDataToSet, std::nullopt);
  if (std::exchange(m_MayWriteRaw, false) && m_Dataset->GetRasterBand(1)->GetRasterDataType() == type)
  {
    m_Raw = RawOutput::Replace(m_Dataset, noData, m_Path);
    return;
  }
  for (int band = 1; noData && band <= m_Dataset->GetRasterCount(); ++band)
  {
    const GdalFailures failures;
    m_Dataset->GetRasterBand(band)->SetNoDataValue(*noData);
    Check(failures);
  }
}

void RasterWriter::WriteNow(const AnyImage& image, const Rect& tile, int firstBand)
{
  if (const auto* mask = dynamic_cast<const MaskImage*>(&image))
  {
    WritePixels(GDT_Byte, BufferOf(*mask), tile, firstBand);
  }
  else if (const auto* complex = dynamic_cast<const ComplexImage*>(&image))
  {
    WritePixels(GDT_CFloat32, BufferOf(*complex), tile, firstBand);
  }
  else if (const auto* bands = dynamic_cast<const BandsImage*>(&image))
  {
    WritePixels(GDT_Float32, BufferOf(*bands), tile, firstBand);
  }
  else if (const auto* complexBands = dynamic_cast<const ComplexBandsImage*>(&image))
  {
    WritePixels(GDT_CFloat32, BufferOf(*complexBands), tile, firstBand);
  }
  else
  {
    WritePixels(GDT_Float32, BufferOf(dynamic_cast<const FloatImage&>(image)), tile, firstBand);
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
  if (m_Raw)
  {
    return;
  }
  const GdalFailures failures;
  for (GDALRasterBand* band : m_Dataset->GetBands())
  {
    Check(failures, band->FlushCache() == CE_None);
  }
}

Findings RasterWriter::Close()
{
  FinishWriting();
  ChooseWay(GDT_Unknown);
  if (m_Raw)
  {
    m_Raw->Close();
  }
  {
    const GdalFailures failures;
    m_Dataset.reset();
    Check(failures);
  }
  return m_TiffPath != m_Path ? ConvertFormat(m_TiffPath, m_Path, m_Request) : Findings{};
}

} // namespace otb::sar
