// SPDX-License-Identifier: Apache-2.0
#include "otbSARObjectWriter.h"

#include "otbSARError.h"
#include "otbSAROutline.h"

#include <ogrsf_frmts.h>

#include <charconv>
#include <cmath>
#include <fstream>

namespace otb::sar
{

namespace
{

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

/** Moves each corner, and turns the rings as GeoJSON wants them. Returns the bytes of the shape in a Shapefile. */
std::uintmax_t MoveToLayer(OGRMultiPolygon& shape, const PointMapping& toLayer)
{
  constexpr std::uintmax_t bytesPerRecord = 52;
  std::uintmax_t bytes = bytesPerRecord;
  for (OGRPolygon* polygon : shape)
  {
    for (OGRLinearRing* ring : *polygon)
    {
      for (int index = 0; index < ring->getNumPoints(); ++index)
      {
        const Point point = toLayer({ring->getX(index), ring->getY(index)});
        ring->setPoint(index, point.x, point.y);
      }
      if ((ring->isClockwise() != FALSE) == (ring == polygon->getExteriorRing()))
      {
        ring->reverseWindingOrder();
      }
      bytes += sizeof(std::int32_t) + 2 * sizeof(double) * ring->getNumPoints();
    }
  }
  return bytes;
}

/** The stem of the file's name. A GeoPackage keeps some beginnings for itself, and all formats need UTF-8. */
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

} // namespace

double AsWritten(float value)
{
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value).ptr;
  double result = value;
  std::from_chars(text.data(), end, result);
  return result;
}

bool ObjectWriter::HoldsLayers(const std::filesystem::path& path)
{
  return EQUAL(FormatOf(path).driver, "GPKG");
}

ObjectWriter::ObjectWriter(std::filesystem::path path, GroundModel ground, std::vector<ObjectField> ownFields,
                           Geometry geometry)
  : m_Path(std::move(path)),
    m_Ground(std::move(ground)),
    m_OwnFields(std::move(ownFields)),
    m_Geometry(geometry),
    m_Format(FormatOf(m_Path)),
    m_InLonLat(m_Ground.IsPlaced() && (m_Ground.Source().crs.empty() || !m_Format.keepsCrs))
{
  if (std::strstr(m_Format.driver, "KML") != nullptr && !m_Ground.IsPlaced())
  {
    throw Error("KML needs longitudes and latitudes, and the image is not georeferenced. Use .gpkg, .shp or .csv.");
  }
  if (EQUAL(m_Format.extension, ".shp"))
  {
    m_Path.replace_extension(".shp"); // The driver writes no capitals.
  }
  const GdalFailures failures;
  m_Dataset = OpenForLayers(m_Path, m_Format.driver, failures);
  if (m_Dataset)
  {
    CreateLayer();
  }
  if (m_Layer == nullptr || failures.Any())
  {
    m_Dataset.reset();
    Fail(failures.First());
  }
}

ObjectWriter::~ObjectWriter()
{
  const GdalFailures ofNoMoreInterest;
  m_Dataset.reset();
}

void ObjectWriter::Fail(const std::string& cause) const
{
  if (*m_Format.extension == '\0')
  {
    throw Error("Cannot write ", m_Path.filename(), " as ", m_Format.driver, cause.empty() ? "" : " (" + cause + ")",
                ". Check that the disk has room, or end the name in .gpkg.");
  }
  throw WriteError(m_Path, cause);
}

void ObjectWriter::CreateLayer()
{
  using Type = ObjectField::Type;
  std::vector<ObjectField> fields{{"id", Type::Whole}, {"col"}, {"row"}, {"area_px", Type::Whole}};
  fields.insert(fields.end(), m_OwnFields.begin(), m_OwnFields.end());
  if (m_Geometry == Geometry::Outline)
  {
    fields.push_back({"area"});
  }
  fields.insert(fields.end(), {{"length"}, {"width"}, {"heading"}, {"unit", Type::Words}});
  if (m_Ground.IsPlaced())
  {
    fields.insert(fields.end(), {{"lon"}, {"lat"}});
  }
  m_Layer = AddLayer(*m_Dataset,
                     {LayerName(m_Path), m_Geometry == Geometry::Box ? wkbPolygon : wkbMultiPolygon, fields,
                      m_Format.layerOptions, m_InLonLat},
                     m_Ground);
  if (m_Layer != nullptr && HoldsLayers(m_Path))
  {
    m_Dataset->StartTransaction();
  }
}

void ObjectWriter::Write(const Blob& blob, const std::vector<FieldValue>& ownValues)
{
  const Measurement object = Measure(blob, m_Ground);
  if (m_Geometry == Geometry::Outline)
  {
    WriteFeature(object, blob.Area(), OutlineOf(blob), ownValues, m_Ground);
    return;
  }
  Write(object, blob.Area(), ownValues, m_Ground);
}

void ObjectWriter::Write(const Measurement& object, Index area, const std::vector<FieldValue>& ownValues,
                         const GroundModel& ground)
{
  OGRLinearRing corners;
  std::for_each(object.corners.begin(), object.corners.end(),
                [&](Point corner) { corners.addPoint(corner.x, corner.y); });
  corners.closeRings();
  OGRPolygon box;
  box.addRing(&corners);
  auto shape = std::make_unique<OGRMultiPolygon>();
  shape->addGeometry(&box);
  WriteFeature(object, area, std::move(shape), ownValues, ground);
}

void ObjectWriter::WriteFeature(const Measurement& object, Index area, std::unique_ptr<OGRMultiPolygon> shape,
                                const std::vector<FieldValue>& ownValues, const GroundModel& ground)
{
  OGRFeature feature(m_Layer->GetLayerDefn());
  feature.SetField("id", static_cast<GIntBig>(++m_Count));
  feature.SetField("col", Rounded(object.centroid.x - 0.5, 3));
  feature.SetField("row", Rounded(object.centroid.y - 0.5, 3));
  feature.SetField("area_px", static_cast<GIntBig>(area));
  for (std::size_t index = 0; index < m_OwnFields.size(); ++index)
  {
    SetOwnField(feature, m_OwnFields[index], ownValues.at(index));
  }
  feature.SetField("length", Rounded(object.length, 4));
  feature.SetField("width", Rounded(object.width, 4));
  feature.SetField("heading", object.heading);
  feature.SetField("unit", ground.KnowsMetres() ? "m" : "px");
  Point place;
  PointMapping toLonLat;
  if (ground.IsPlaced())
  {
    toLonLat = ground.ToLonLatAround(object.centroid);
    if (m_Geometry == Geometry::Outline && ground.GetBursts().All().size() == 1)
    {
      // An area is too large for one height.
      toLonLat = [&ground](Point pixel) { return ground.ToLonLat(pixel); };
    }
    place = toLonLat(object.centroid);
    feature.SetField("lon", Rounded(place.x, 8));
    feature.SetField("lat", Rounded(place.y, 8));
  }

  const auto toLayer = [&](Point pixel)
  {
    const Point point = m_InLonLat ? toLonLat(pixel) : ground.Source().transform(pixel);
    return m_InLonLat ? Point{LongitudeNear(point.x, place.x), point.y} : point;
  };
  m_ShapeBytes += MoveToLayer(*shape, toLayer);
  if (m_Geometry == Geometry::Outline)
  {
    feature.SetField("area", Rounded(static_cast<double>(area) * std::abs(ground.AxesAt(object.centroid).Area()), 2));
    feature.SetGeometryDirectly(shape.release());
  }
  else
  {
    feature.SetGeometry(shape->getGeometryRef(0));
  }

  const GdalFailures failures;
  if (m_Layer->CreateFeature(&feature) != OGRERR_NONE || failures.Any())
  {
    Fail(failures.First());
  }
}

void ObjectWriter::Close()
{
  const GdalFailures failures;
  const bool committed = !HoldsLayers(m_Path) || m_Dataset->CommitTransaction() == OGRERR_NONE;
  m_Dataset.reset();
  if (!committed || failures.Any() || !IsWhole())
  {
    Fail(failures.Any() ? failures.First() : "the file came out incomplete");
  }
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
