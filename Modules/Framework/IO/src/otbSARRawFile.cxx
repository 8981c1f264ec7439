// SPDX-License-Identifier: Apache-2.0
#include "otbSARRawFile.h"

#include "otbSARScratchFile.h"
#include "otbSARVectorised.h"
#include "otbSARGdal.h"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>

namespace otb::sar
{

namespace
{

/** GDAL gives no layout for a complex GeoTIFF, but tells where each strip lies. */
bool FindComplexLayout(GDALDataset& dataset, GDALDataset::RawBinaryLayout& layout)
{
  GDALRasterBand& band = *dataset.GetRasterBand(1);
  const Index width = FirstBlockOf(band).width;
  const Index rows = FirstBlockOf(band).height;
  if (dataset.GetRasterCount() > 1 || GDALDataTypeIsComplex(band.GetRasterDataType()) == FALSE ||
      width != band.GetXSize() || dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") != nullptr)
  {
    return false;
  }
  const auto offsetOf = [&](Index strip) -> Index
  {
    const char* text = band.GetMetadataItem(CPLSPrintf("BLOCK_OFFSET_0_%d", static_cast<int>(strip)), "TIFF");
    return text != nullptr ? CPLAtoGIntBig(text) : 0;
  };
  layout.osRawFilename = dataset.GetDescription();
  layout.eDataType = band.GetRasterDataType();
  layout.bLittleEndianOrder = std::ifstream(layout.osRawFilename).get() == 'I';
  layout.nPixelOffset = GDALGetDataTypeSizeBytes(layout.eDataType);
  layout.nLineOffset = layout.nPixelOffset * width;
  const Index start = offsetOf(0);
  layout.nImageOffset = start;
  for (Index strip = 1; strip < DivideRoundingUp(band.GetYSize(), rows); ++strip)
  {
    if (offsetOf(strip) != start + strip * rows * layout.nLineOffset)
    {
      return false;
    }
  }
  return start > 0;
}

bool FindLayout(GDALDataset& dataset, GDALDataset::RawBinaryLayout& layout)
{
  if (EQUAL(dataset.GetDriverName(), "ENVI"))
  {
    return dataset.GetMetadataItem("file_compression", "ENVI") == nullptr && dataset.GetRawBinaryLayout(layout);
  }
  // GDAL gives a band that was never written the layout of one at offset 0.
  bool areWritten = true;
  for (GDALRasterBand* band : dataset.GetBands())
  {
    areWritten = areWritten && band->GetMetadataItem("BLOCK_OFFSET_0_0", "TIFF") != nullptr;
  }
  return EQUAL(dataset.GetDriverName(), "GTiff") && areWritten &&
         dataset.GetRasterBand(1)->GetMetadataItem("NBITS", "IMAGE_STRUCTURE") == nullptr &&
         (dataset.GetRawBinaryLayout(layout) || FindComplexLayout(dataset, layout));
}

} // namespace

void ToFloats(const char* stored, GDALDataType type, Index count, float* values)
{
  const Index parts = count * (GDALDataTypeIsComplex(type) != FALSE ? 2 : 1);
  const GDALDataType part = GDALGetNonComplexDataType(type);
  // GDAL converts the types of SAR products with narrow vectors, or none.
  const auto convert = [&](const auto* integers) { ForEachLane(parts, [=](Index i) { values[i] = integers[i]; }); };
  if (part == GDT_UInt16)
  {
    convert(reinterpret_cast<const std::uint16_t*>(stored));
  }
  else if (part == GDT_Int16)
  {
    convert(reinterpret_cast<const std::int16_t*>(stored));
  }
  else
  {
    GDALCopyWords64(stored, part, GDALGetDataTypeSizeBytes(part), values, GDT_Float32, sizeof(float), parts);
  }
}

std::shared_ptr<const RawFile> RawFile::Open(GDALDataset& dataset)
{
  GDALDataset::RawBinaryLayout layout;
  if (!FindLayout(dataset, layout) || layout.bLittleEndianOrder != (CPL_IS_LSB != 0) || layout.nPixelOffset <= 0 ||
      layout.nLineOffset <= 0 || layout.nBandOffset < 0)
  {
    return nullptr;
  }
  const int descriptor = open(layout.osRawFilename.c_str(), O_RDONLY | O_CLOEXEC);
  return descriptor < 0 ? nullptr : std::make_shared<RawFile>(descriptor, layout, dataset.GetRasterXSize());
}

RawFile::RawFile(int descriptor, GDALDataset::RawBinaryLayout layout, Index width)
  : m_Descriptor(descriptor), m_Layout(std::move(layout)), m_Width(width)
{
}

RawFile::~RawFile()
{
  close(m_Descriptor);
}

bool RawFile::ReadRows(const Rect& rect, Index start, Index rowBytes, char* bytes) const
{
  const Index rowsAtOnce = rect.width == m_Width && rowBytes == m_Layout.nLineOffset ? rect.height : 1;
  for (Index row = 0; row < rect.height; row += rowsAtOnce)
  {
    const Index offset = start + (rect.y + row) * m_Layout.nLineOffset + rect.x * m_Layout.nPixelOffset;
    if (!ReadFully(m_Descriptor, offset, bytes + row * rowBytes, rowsAtOnce * rowBytes))
    {
      return false;
    }
  }
  return true;
}

bool RawFile::Read(const Rect& rect, int first, int count, float* pixels, std::vector<char>& scratch) const
{
  const GDALDataType type = m_Layout.eDataType;
  const GDALDataType wanted = GDALDataTypeIsComplex(type) != FALSE ? GDT_CFloat32 : GDT_Float32;
  const int storedSize = GDALGetDataTypeSizeBytes(type);
  const int size = GDALGetDataTypeSizeBytes(wanted);
  const auto step = static_cast<int>(m_Layout.nPixelOffset);
  const auto start = static_cast<Index>(m_Layout.nImageOffset);
  const bool isInterleaved = step > storedSize;
  const bool isDense = step == count * storedSize;
  if (isDense && type == wanted)
  {
    return ReadRows(rect, start + first * m_Layout.nBandOffset, rect.width * step, reinterpret_cast<char*>(pixels));
  }
  scratch.resize(std::max<std::size_t>(scratch.size(), rect.Area() * step));
  for (int band = 0; band < count; ++band)
  {
    const Index offset = (first + band) * m_Layout.nBandOffset;
    if ((band == 0 || !isInterleaved) &&
        !ReadRows(rect, start + (isInterleaved ? 0 : offset), rect.width * step, scratch.data()))
    {
      return false;
    }
    if (isDense)
    {
      ToFloats(scratch.data(), type, rect.Area() * count, pixels);
      break;
    }
    GDALCopyWords64(scratch.data() + (isInterleaved ? offset : 0), type, step,
                    reinterpret_cast<char*>(pixels) + Index{band} * size, wanted, count * size, rect.Area());
  }
  return true;
}

} // namespace otb::sar
