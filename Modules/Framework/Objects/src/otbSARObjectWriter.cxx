// SPDX-License-Identifier: Apache-2.0
#include "otbSARObjectWriter.h"

#include "otbSARError.h"
#include "otbSAROutline.h"
#include "otbSARObjectFormats.h"

#include <ogrsf_frmts.h>

#include <charconv>
#include <cmath>

namespace otb::sar
{

namespace
{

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

} // namespace otb::sar
