// SPDX-License-Identifier: Apache-2.0
// What ObjectWriter knows of each format, and how it tells that a file came out whole.
#include "otbSARObjectFormats.h"

#include "otbSARError.h"

#include <ogrsf_frmts.h>

#include <fstream>

namespace otb::sar
{
namespace
{

/** The driver does not notice if the last write to one of the three files fails. */
bool ShapefileEndsWell(std::filesystem::path path, std::uintmax_t shapes, std::uintmax_t shapeBytes)
{
  constexpr std::uintmax_t header = 100;
  constexpr std::uintmax_t bytesPerIndexEntry = 8;
  constexpr char endOfTable = 0x1A;
  std::error_code missing;
  std::ifstream table(path.replace_extension(".dbf"), std::ios::binary);
  return table.seekg(-1, std::ios::end).get() == endOfTable &&
         std::filesystem::file_size(path.replace_extension(".shp"), missing) == header + shapeBytes &&
         std::filesystem::file_size(path.replace_extension(".shx"), missing) == header + shapes * bytesPerIndexEntry;
}

} // namespace

ObjectWriter::Format FormatOf(const std::filesystem::path& path)
{
  static const std::vector<ObjectWriter::Format> formats{
      // extension, driver, keepsCrs, objectMark, endMark, layerOptions
      {".gpkg", "GPKG", true, nullptr, nullptr, {"OVERWRITE=YES"}},
      {".shp", "ESRI Shapefile", true},
      {".geojson", "GeoJSON", false, R"(Polygon", "coordinates")", "}", {"COORDINATE_PRECISION=8"}},
      {".json", "GeoJSON", false, R"(Polygon", "coordinates")", "}", {"COORDINATE_PRECISION=8"}},
      {".kml", "KML", false, "</Placemark>", "</kml>"},
      {".csv", "CSV", false, "POLYGON", "", {"GEOMETRY=AS_WKT", "STRING_QUOTING=IF_NEEDED"}}};
  for (const auto& format : formats)
  {
    if (EQUAL(path.extension().c_str(), format.extension))
    {
      return format;
    }
  }
  if (const GDALDriver* driver = WriterOf(path.extension(), GDAL_DCAP_VECTOR))
  {
    return {"", driver->GetDescription(), true};
  }
  throw Error("The name ", path.filename(),
              " does not tell a format for objects. End it in .gpkg, .geojson, .shp, .kml, .csv, or the extension of "
              "another format that GDAL writes.");
}

std::string LayerName(const std::filesystem::path& path)
{
  std::string name = path.stem();
  if (EQUAL(path.extension().c_str(), ".shp"))
  {
    return name;
  }
  if (CPLIsUTF8(name.c_str(), -1) == FALSE)
  {
    std::replace_if(
        name.begin(), name.end(), [](unsigned char letter) { return letter > 127; }, '_');
  }
  const bool isReserved = STARTS_WITH_CI(name.c_str(), "gpkg") || STARTS_WITH_CI(name.c_str(), "sqlite_") ||
                          (name[0] != '_' && std::ispunct(name[0], std::locale::classic()));
  return isReserved && EQUAL(path.extension().c_str(), ".gpkg") ? "_" + name : name;
}

bool ObjectWriter::IsWhole() const
{
  if (EQUAL(m_Format.extension, ".shp") && !ShapefileEndsWell(m_Path, m_Count, m_ShapeBytes))
  {
    return false;
  }
  if (m_Format.objectMark == nullptr)
  {
    const GDALDatasetUniquePtr written = TryOpen(m_Path, GDAL_OF_VECTOR);
    if (*m_Format.extension == '\0')
    {
      // Some formats rename their layer, some cannot be opened without an object, and some cannot be read at all.
      const bool isReadable =
          GetGDALDriverManager()->GetDriverByName(m_Format.driver)->GetMetadataItem(GDAL_DCAP_OPEN) != nullptr;
      return std::filesystem::exists(m_Path) &&
             (m_Count == 0 || !isReadable ||
              (written && written->GetLayerCount() > 0 && written->GetLayer(0)->GetFeatureCount() == m_Count));
    }
    OGRLayer* layer = written ? written->GetLayerByName(LayerName(m_Path).c_str()) : nullptr;
    const bool needsCrs = m_InLonLat || !m_Ground.Source().crs.empty();
    return layer != nullptr && layer->GetFeatureCount() == m_Count && (!needsCrs || layer->GetSpatialRef() != nullptr);
  }
  std::ifstream file(m_Path);
  Index objects = 0;
  bool endsWell = false;
  for (std::string line; std::getline(file, line);)
  {
    objects += line.find(m_Format.objectMark) != std::string::npos ? 1 : 0;
    const std::size_t markSize = std::strlen(m_Format.endMark);
    endsWell = !file.eof() && line.size() >= markSize && line.substr(line.size() - markSize) == m_Format.endMark &&
               (markSize == 0 || line.find(m_Format.objectMark) == std::string::npos);
  }
  return endsWell && objects == m_Count;
}

} // namespace otb::sar
