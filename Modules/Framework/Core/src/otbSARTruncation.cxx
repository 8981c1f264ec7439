// SPDX-License-Identifier: Apache-2.0
#include "otbSARTruncation.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARPlane.h"

#include <cpl_minixml.h>
#include <rawdataset.h>

namespace otb::sar
{
namespace
{

void RequireLength(const std::string& name, Index length, Index needed)
{
  if (length < needed)
  {
    throw Error("Cannot read ", name, ": it has ", length, " bytes, and its header calls for ", needed,
                ". Replace it with a whole copy.");
  }
}

/** A file that cannot be found fails when it is read. */
void RequireLength(const std::string& file, Index needed)
{
  if (VSIStatBufL status{}; VSIStatL(file.c_str(), &status) == 0)
  {
    RequireLength(file, status.st_size, needed);
  }
}

/** Steps may be negative. */
Index EndOfPixels(GDALRasterBand& band, Index start, Index pixelStep, Index lineStep)
{
  return start + std::max<Index>(pixelStep, 0) * (band.GetXSize() - 1) +
         std::max<Index>(lineStep, 0) * (band.GetYSize() - 1) + GDALGetDataTypeSizeBytes(band.GetRasterDataType());
}

void CheckRawBands(GDALDataset& dataset)
{
  for (GDALRasterBand* band : dataset.GetBands())
  {
    if (auto* raw = dynamic_cast<RawRasterBand*>(band);
        raw != nullptr && raw->GetFPL() != nullptr && VSIFSeekL(raw->GetFPL(), 0, SEEK_END) == 0)
    {
      RequireLength(
          dataset.GetDescription(), static_cast<Index>(VSIFTellL(raw->GetFPL())),
          EndOfPixels(*band, static_cast<Index>(raw->GetImgOffset()), raw->GetPixelOffset(), raw->GetLineOffset()));
    }
  }
}

void CheckVirtualRawBands(GDALDataset& dataset)
{
  CSLConstList xml = dataset.GetMetadata("xml:VRT");
  const CPLXMLTreeCloser tree(xml != nullptr && xml[0] != nullptr ? CPLParseXMLString(xml[0]) : nullptr);
  for (const CPLXMLNode* node = tree ? tree->psChild : nullptr; node != nullptr; node = node->psNext)
  {
    const auto number = [&](const char* key) { return CPLAtoGIntBig(CPLGetXMLValue(node, key, "0")); };
    if (node->eType == CXT_Element && EQUAL(CPLGetXMLValue(node, "subClass", ""), "VRTRawRasterBand"))
    {
      const std::filesystem::path folder =
          number("SourceFilename.relativeToVRT") != 0 ? CPLGetPath(dataset.GetDescription()) : "";
      RequireLength(folder / CPLGetXMLValue(node, "SourceFilename", ""),
                    EndOfPixels(*dataset.GetRasterBand(static_cast<int>(number("band"))), number("ImageOffset"),
                                number("PixelOffset"), number("LineOffset")));
    }
  }
}

/** The size of the header is not known, so a file that lacks less than that passes. */
void CheckClassicNetcdf(const std::string& file, GDALRasterBand& band)
{
  std::array<char, 3> magic{};
  if (VSILFILE* stream = VSIFOpenL(file.c_str(), "rb"))
  {
    VSIFReadL(magic.data(), 1, magic.size(), stream);
    VSIFCloseL(stream);
  }
  const GDALDatasetUniquePtr arrays =
      magic == std::array{'C', 'D', 'F'} ? TryOpen(file, GDAL_OF_MULTIDIM_RASTER) : nullptr;
  if (const std::shared_ptr<GDALGroup> root = arrays ? arrays->GetRootGroup() : nullptr)
  {
    Index needed = 0;
    for (const std::string& name : root->GetMDArrayNames())
    {
      const std::shared_ptr<GDALMDArray> array = root->OpenMDArray(name);
      if (array && array->GetDataType().GetClass() == GEDTC_NUMERIC)
      {
        // Among arrays, GDAL gives signed bytes as Int16 too.
        const char* own = band.GetMetadataItem("NETCDF_VARNAME");
        const GDALDataType type =
            own != nullptr && name == own ? band.GetRasterDataType() : array->GetDataType().GetNumericDataType();
        const bool mayBeBytes = type == GDT_Int16 && (own == nullptr || name != own);
        needed +=
            (mayBeBytes ? 1 : GDALGetDataTypeSizeBytes(type)) * static_cast<Index>(array->GetTotalElementsCount());
      }
    }
    RequireLength(file, needed);
  }
}

void CheckOwnFiles(GDALDataset& dataset)
{
  CheckRawBands(dataset);
  if (EQUAL(dataset.GetDriverName(), "VRT"))
  {
    CheckVirtualRawBands(dataset);
  }
  else if (const std::vector<std::string> files = FilesOf(dataset);
           EQUAL(dataset.GetDriverName(), "netCDF") && !files.empty())
  {
    CheckClassicNetcdf(files[0], *dataset.GetRasterBand(1));
  }
}

} // namespace

void RequireWhole(GDALDataset& dataset)
{
  CheckOwnFiles(dataset);
  for (const std::string& file : EQUAL(dataset.GetDriverName(), "VRT") ? FilesOf(dataset) : std::vector<std::string>())
  {
    if (const GDALDatasetUniquePtr source = TryOpen(file, GDAL_OF_RASTER); source && source->GetRasterCount() > 0)
    {
      CheckOwnFiles(*source);
    }
  }
}

} // namespace otb::sar
