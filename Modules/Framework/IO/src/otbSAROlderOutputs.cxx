// SPDX-License-Identifier: Apache-2.0
#include "otbSAROlderOutputs.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <ogrsf_frmts.h>

#include <map>
#include <set>

namespace otb::sar
{

namespace fs = std::filesystem;

namespace
{

/** The layers, tables and variables of a file, in small letters. */
std::set<std::string> ContentsOf(const fs::path& path)
{
  std::set<std::string> names;
  const auto add = [&](const char* name) { names.insert(CPLString(name != nullptr ? name : "").tolower()); };
  if (const GDALDatasetUniquePtr vectors = TryOpen(path, GDAL_OF_VECTOR))
  {
    for (OGRLayer* layer : vectors->GetLayers())
    {
      add(layer->GetName());
    }
  }
  if (const GDALDatasetUniquePtr rasters = TryOpen(path, GDAL_OF_RASTER))
  {
    add(rasters->GetMetadataItem("IDENTIFIER"));
    add(rasters->GetRasterCount() > 0 ? rasters->GetRasterBand(1)->GetMetadataItem("NETCDF_VARNAME") : nullptr);
    CSLConstList parts = rasters->GetMetadata("SUBDATASETS");
    for (int index = 1; const char* name = CSLFetchNameValue(parts, Text("SUBDATASET_", index, "_NAME").c_str());
         ++index)
    {
      add(name + std::string(name).rfind(':') + 1);
    }
  }
  names.erase("");
  return names;
}

} // namespace

void CheckNothingIsLost(const std::string& option, const fs::path& staged, const fs::path& target)
{
  if (CPLStringList(CSLTokenizeString(".gpkg .sqlite .db .xlsx .ods .nc .mbtiles"))
          .FindString(target.extension().c_str()) < 0)
  {
    return;
  }
  const std::set<std::string> older = ContentsOf(target);
  const std::set<std::string> newer = older.empty() ? older : ContentsOf(staged);
  for (const std::string& name : older)
  {
    if (newer.count(name) == 0 && !EQUAL(name.c_str(), target.stem().c_str()))
    {
      throw Error(target, " also holds \"", name, "\", which would be lost. Give ", option,
                  " another name, or remove that file.");
    }
  }
}

std::vector<fs::path> CompanionsOf(const fs::path& target)
{
  static const std::map<std::string, std::vector<const char*>> byExtension{
      {".shp", {".prj", ".cpg", ".qix", ".sbn", ".sbx"}},
      {".tif", {".tfw", ".tifw"}},
      {".tiff", {".tfw", ".tiffw"}},
      {".png", {".pgw", ".pngw"}}};
  std::vector<fs::path> companions;
  for (const char* suffix : {".aux.xml", ".ovr", ".msk", ".aux"})
  {
    companions.emplace_back(target.string() + suffix);
  }
  if (const auto found = byExtension.find(CPLString(target.extension()).tolower()); found != byExtension.end())
  {
    for (const char* extension : found->second)
    {
      companions.push_back(fs::path(target).replace_extension(extension));
    }
  }
  // These may belong to another image of the same stem, so they count only if GDAL reads them for this one.
  for (const char* extension : {".aux", ".rrd", ".wld", ".RPB", ".prj", ".jgw", ".gfw", ".bpw", ".j2w"})
  {
    const fs::path file = fs::path(target).replace_extension(extension);
    std::error_code missing;
    const bool isOfShapefile =
        EQUAL(extension, ".prj") && fs::exists(fs::path(target).replace_extension(".shp"), missing);
    if (const GDALDatasetUniquePtr image =
            fs::exists(file, missing) && !isOfShapefile ? TryOpen(target, GDAL_OF_RASTER) : nullptr)
    {
      const std::vector<std::string> read = FilesOf(*image);
      std::copy_if(read.begin(), read.end(), std::back_inserter(companions),
                   [&](const std::string& each) { return file == each; });
    }
  }
  return companions;
}

} // namespace otb::sar
