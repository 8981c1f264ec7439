// SPDX-License-Identifier: Apache-2.0
#include "otbSARGdal.h"

#include <ogrsf_frmts.h>
#include <otbLogger.h>
#include <otbMacro.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <limits>
#include <set>

namespace otb::sar
{

GdalFailures::GdalFailures()
{
  CPLPushErrorHandlerEx(Handle, this);
}

GdalFailures::~GdalFailures()
{
  CPLPopErrorHandler();
}

void GdalFailures::Handle(CPLErr level, CPLErrorNum /*number*/, const char* message)
{
  auto& self = *static_cast<GdalFailures*>(CPLGetErrorHandlerUserData());
  if (level == CE_Warning)
  {
    otbLogMacro(Warning, << "GDAL: " << message);
  }
  else if (level >= CE_Failure && !self.m_Any)
  {
    self.m_Any = true;
    self.m_First = message;
  }
}

GDALDatasetUniquePtr TryOpen(const std::string& path, unsigned kind)
{
  GDALAllRegister();
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return GDALDatasetUniquePtr(GDALDataset::Open(path.c_str(), kind | GDAL_OF_READONLY));
}

std::vector<std::string> FilesOf(GDALDataset& dataset)
{
  std::vector<std::string> files;
  const auto addFilesOf = [&](GDALDataset& source)
  {
    const CPLStringList list(source.GetFileList());
    files.insert(files.end(), list.List(), list.List() + list.size());
  };
  addFilesOf(dataset);
  // GDAL lists the sources of a VRT, but not theirs.
  std::set<std::filesystem::path> opened;
  for (std::size_t next = 1; next < files.size(); ++next) // NOLINT(modernize-loop-convert): it grows
  {
    const std::filesystem::path file = files[next];
    if (EQUAL(file.extension().c_str(), ".vrt") && opened.insert(file.lexically_normal()).second)
    {
      if (const GDALDatasetUniquePtr source = TryOpen(file, GDAL_OF_RASTER))
      {
        addFilesOf(*source);
      }
    }
  }
  return files;
}

bool CanWrite(GDALDriver& driver, const char* kind)
{
  const auto has = [&](const char* item) { return driver.GetMetadataItem(item) != nullptr; };
  return has(kind) && (has(GDAL_DCAP_CREATE) || (EQUAL(kind, GDAL_DCAP_RASTER) && has(GDAL_DCAP_CREATECOPY)));
}

GDALDriver* WriterOf(const std::string& extension, const char* kind)
{
  GDALAllRegister();
  for (int index = 0; index < GDALGetDriverCount() && extension.size() > 1; ++index)
  {
    GDALDriver& driver = *GetGDALDriverManager()->GetDriver(index);
    const char* extensions = driver.GetMetadataItem(GDAL_DMD_EXTENSIONS);
    if (CanWrite(driver, kind) && extensions != nullptr &&
        CPLStringList(CSLTokenizeString(extensions)).FindString(extension.c_str() + 1) >= 0)
    {
      return &driver;
    }
  }
  return nullptr;
}

std::pair<std::string, std::string> FileAndLayerOf(const std::string& name)
{
  const std::string marker = "|layername=";
  const std::size_t bar = name.rfind(marker);
  if (VSIStatBufL status; bar == std::string::npos || VSIStatL(name.c_str(), &status) == 0)
  {
    return {name, ""};
  }
  return {name.substr(0, bar), name.substr(bar + marker.size())};
}

std::string NameOf(GDALDataset& dataset)
{
  std::string name = dataset.GetDescription();
  if (name.rfind('<', 0) != 0)
  {
    return name;
  }
  const std::vector<std::string> files = FilesOf(dataset);
  return files.empty() ? "the product's pixels" : files[0];
}

std::vector<OGRLayer*> LayersWithGeometry(GDALDataset& dataset)
{
  std::vector<OGRLayer*> all;
  std::vector<OGRLayer*> spatial;
  for (OGRLayer* layer : dataset.GetLayers())
  {
    all.push_back(layer);
    if (layer->GetGeomType() != wkbNone)
    {
      spatial.push_back(layer);
    }
  }
  return spatial.empty() ? all : spatial;
}

std::optional<double> DeclaredNoData(GDALRasterBand& band)
{
  int declared = FALSE;
  double value = band.GetNoDataValue(&declared);
  // The half floats of GDAL 3.11 hold -9999 as -10000.
  if (const GDALDataType type = GDALGetNonComplexDataType(band.GetRasterDataType());
      GDALDataTypeIsFloating(type) != FALSE && GDALGetDataTypeSizeBytes(type) == 2)
  {
    value = GDALAdjustValueToDataType(type, value, nullptr, nullptr);
  }
  return declared != FALSE ? std::optional(value) : std::nullopt;
}

GDALRasterBand* AlphaBandOf(GDALDataset& dataset)
{
  GDALRasterBand* last = dataset.GetRasterBand(dataset.GetRasterCount());
  return dataset.GetRasterCount() > 1 && last->GetColorInterpretation() == GCI_AlphaBand ? last : nullptr;
}

bool HasMaskBand(GDALRasterBand& band)
{
  return band.GetMaskFlags() == 0 || (band.GetMaskFlags() & (GMF_PER_DATASET | GMF_ALPHA)) == GMF_PER_DATASET;
}

std::optional<float> AsStored(std::optional<double> noData)
{
  if (!noData || !(std::abs(*noData) <= std::numeric_limits<float>::max()))
  {
    return std::nullopt;
  }
  return static_cast<float>(*noData);
}

CPLStringList ToStringList(const std::vector<std::string>& items)
{
  CPLStringList list;
  for (const std::string& item : items)
  {
    list.AddString(item.c_str());
  }
  return list;
}

std::string ToWkt(const OGRSpatialReference* system)
{
  if (system == nullptr || system->IsEmpty() ||
      (system->GetName() != nullptr && STARTS_WITH_CI(system->GetName(), "Undefined ")))
  {
    return {};
  }
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2", nullptr};
  system->exportToWkt(&text, options.data());
  std::string wkt = text != nullptr ? text : "";
  CPLFree(text);
  return wkt;
}

OGRSpatialReference FromWkt(const std::string& wkt)
{
  OGRSpatialReference system(wkt.c_str());
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

OGRSpatialReference LonLatSystem()
{
  return FromWkt(SRS_WKT_WGS84_LAT_LONG);
}

} // namespace otb::sar
