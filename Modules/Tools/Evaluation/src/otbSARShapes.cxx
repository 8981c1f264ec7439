// SPDX-License-Identifier: Apache-2.0
#include "otbSARShapes.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARTextTable.h"

#include <ogrsf_frmts.h>

#include <filesystem>

namespace otb::sar
{
namespace
{

using Names = std::vector<std::string>;
using Geometry = std::shared_ptr<OGRGeometry>;

/** The ways in which a table gives places, the best first. */
struct PointColumns
{
  Names x;
  Names y;
  Shapes::Space space;
  bool isLonLat;
};

std::vector<PointColumns> PointChoices(bool prefersPixels)
{
  std::vector<PointColumns> choices{{{"lon", "longitude", "long"}, {"lat", "latitude"}, Shapes::Space::Map, true},
                                    {{"col", "column"}, {"row"}, Shapes::Space::Pixels, false},
                                    {{"x", "easting"}, {"y", "northing"}, Shapes::Space::Map, false}};
  if (prefersPixels)
  {
    std::swap(choices[0], choices[1]);
  }
  return choices;
}

Geometry PointOf(double x, double y, Shapes::Space space)
{
  const double toCentre = space == Shapes::Space::Pixels ? 0.5 : 0;
  return std::make_shared<OGRPoint>(x + toCentre, y + toCentre);
}

Geometry Checked(OGRGeometry* owned, bool asPoint, const std::string& where)
{
  Geometry geometry(owned);
  if (geometry && asPoint)
  {
    const auto centroid = std::make_shared<OGRPoint>();
    geometry->Centroid(centroid.get());
    geometry = centroid;
  }
  OGREnvelope extent;
  if (geometry)
  {
    geometry->getEnvelope(&extent);
  }
  if (!geometry || geometry->IsEmpty() != FALSE ||
      !std::isfinite(extent.MinX + extent.MaxX + extent.MinY + extent.MaxY))
  {
    throw Error(where, " has no geometry that can be read. Give it one, or remove it.");
  }
  return geometry;
}

/** Sets the space of `result`, and returns how to read a row. */
std::function<Geometry(std::size_t)> RowReader(const TextTable& table, bool asPoints, bool prefersPixels,
                                               Shapes& result)
{
  const auto wkt = table.Column({"wkt"});
  const auto hasLonLat = table.Column(PointChoices(false)[0].x).has_value();
  // Our own tables have boxes in longitude and latitude if they have those columns.
  if (wkt && !asPoints && !(hasLonLat && prefersPixels))
  {
    result.crs = hasLonLat ? SRS_WKT_WGS84_LAT_LONG : "";
  }
  else
  {
    for (const PointColumns& choice : PointChoices(prefersPixels))
    {
      if (const auto x = table.Column(choice.x), y = table.Column(choice.y); x && y)
      {
        result.space = choice.space;
        result.crs = choice.isLonLat ? SRS_WKT_WGS84_LAT_LONG : "";
        return [&table, x, y, space = choice.space](std::size_t row)
        { return PointOf(table.Number(row, *x), table.Number(row, *y), space); };
      }
    }
  }
  if (wkt)
  {
    return [&table, wkt, asPoints](std::size_t row)
    {
      OGRGeometry* geometry = nullptr;
      OGRGeometryFactory::createFromWkt(table.Cell(row, *wkt).c_str(), nullptr, &geometry);
      return Checked(geometry, asPoints, table.Where(row));
    };
  }
  std::vector<std::array<std::size_t, 2>> corners;
  for (std::optional<std::size_t> x, y;
       (x = table.Column({Text("x", corners.size() + 1)})) && (y = table.Column({Text("y", corners.size() + 1)}));)
  {
    corners.push_back({*x, *y});
  }
  if (corners.size() < 3)
  {
    throw Error(result.files[0],
                " gives no places. Name its columns col and row, lon and lat, x and y, wkt, or x1, y1 to x4, y4.");
  }
  result.space = Shapes::Space::Pixels;
  return [&table, corners, asPoints](std::size_t row)
  {
    std::vector<Point> points(corners.size());
    std::transform(corners.begin(), corners.end(), points.begin(),
                   [&](const auto& corner) {
                     return Point{table.Number(row, corner[0]) + 0.5, table.Number(row, corner[1]) + 0.5};
                   });
    const Geometry box = PolygonOf(points);
    return Checked(box ? box->clone() : nullptr, asPoints, table.Where(row));
  };
}

/** A spreadsheet may have made 2 into 2.0 or 2,0, and changed the letter case. Names such as 007 and 7 still differ. */
bool IsSameValue(const std::string& one, const std::string& other)
{
  const auto plain = [](const std::string& text)
  {
    const std::size_t point = text.find_last_not_of('0');
    const bool endsInZeros = point != std::string::npos && point > 0 && (text[point] == '.' || text[point] == ',');
    return endsInZeros && text.find_first_not_of("-0123456789") == point ? text.substr(0, point) : text;
  };
  return EQUAL(plain(one).c_str(), plain(other).c_str());
}

/** OGR would give 0 for an empty field, and 1 for the text 1,5. */
double NumberIn(const OGRFeature& feature, const char* name, const std::string& file)
{
  const std::string text = feature.GetFieldAsString(name);
  if (CPLGetValueType(text.c_str()) == CPL_VALUE_STRING)
  {
    throw Error("Feature ", feature.GetFID(), " of ", file, " has \"", text.substr(0, 40), "\" for ", name,
                ". Give a plain number, or remove the field.");
  }
  return feature.GetFieldAsDouble(name);
}

std::optional<double> FrameIn(std::string text)
{
  std::replace(text.begin(), text.end(), ',', '.');
  return CPLGetValueType(text.c_str()) == CPL_VALUE_STRING ? std::nullopt : std::optional(CPLAtof(text.c_str()));
}

Shapes FromTable(const std::string& path, const std::optional<Shapes::Selection>& selection, bool asPoints,
                 bool prefersPixels)
{
  const TextTable table =
      TextTable::FromFile(path, {"col", "column", "lon", "longitude", "long", "x", "easting", "wkt", "x1"});
  Shapes result;
  result.files = {path};
  const auto read = RowReader(table, asPoints, prefersPixels, result);
  const auto score = asPoints ? table.Column({"score"}) : std::nullopt;
  const auto key = selection ? table.Column({selection->field}) : std::nullopt;
  if (selection && !key)
  {
    throw Error(path, " has no column ", selection->field, ". Check -select.");
  }
  const auto frame = table.Column({"frame", "band"});
  result.hasScores = score.has_value();
  for (std::size_t row = 0; row < table.Rows(); ++row)
  {
    if (!key || IsSameValue(table.Cell(row, *key), selection->value))
    {
      result.shapes.push_back(
          {read(row), score ? table.Number(row, *score) : 0, frame ? FrameIn(table.Cell(row, *frame)) : std::nullopt});
    }
  }
  return result;
}

OGRLayer& LayerOf(GDALDataset& dataset, const std::string& file, const std::string& name)
{
  const std::vector<OGRLayer*> layers = LayersWithGeometry(dataset);
  OGRLayer* layer =
      name.empty() && layers.size() == 1
          ? layers[0]
          : dataset.GetLayerByName(name.empty() ? std::filesystem::path(file).stem().c_str() : name.c_str());
  // Of a file of tracks, the positions are scored, even if it is called tracks.gpkg.
  if (OGRLayer* lines = dataset.GetLayerByName("tracks"), *positions = dataset.GetLayerByName("positions");
      name.empty() && lines != nullptr && positions != nullptr && (layer == nullptr || layer == lines))
  {
    layer = positions;
  }
  if (layer == nullptr)
  {
    throw Error(file, " has ", dataset.GetLayerCount(), " layers. Name one of them, as in \"", file,
                "|layername=ships\".");
  }
  return *layer;
}

Shapes FromLayer(OGRLayer& layer, const std::string& file, const std::optional<Shapes::Selection>& selection,
                 bool asPoints, bool prefersPixels)
{
  const auto field = [&](const std::string& name) { return layer.GetLayerDefn()->GetFieldIndex(name.c_str()); };
  if (selection && field(selection->field) < 0)
  {
    throw Error(file, " has no field ", selection->field, ". Check -select.");
  }
  Shapes result;
  result.crs = ToWkt(layer.GetSpatialRef());
  result.hasScores = field("score") >= 0;
  // A detector's centroid is that of its pixels, and not of its box.
  const bool hasLonLat = field("lon") >= 0 && field("lat") >= 0 && (field("area_px") >= 0 || field("track") >= 0);
  const bool byPixels = field("col") >= 0 && field("row") >= 0 &&
                        (asPoints ? prefersPixels || !hasLonLat : prefersPixels && !result.crs.empty());
  const bool byLonLat = asPoints && !byPixels && hasLonLat;
  result.space = byPixels ? Shapes::Space::Pixels : Shapes::Space::Map;
  result.crs = byLonLat ? SRS_WKT_WGS84_LAT_LONG : (byPixels ? "" : result.crs);
  const int frame = field(field("frame") >= 0 ? "frame" : "band");
  for (const auto& feature : layer)
  {
    if (!selection || IsSameValue(feature->GetFieldAsString(field(selection->field)), selection->value))
    {
      const auto number = [&](const char* name) { return NumberIn(*feature, name, file); };
      result.shapes.push_back(
          {byPixels || byLonLat
               ? PointOf(number(byPixels ? "col" : "lon"), number(byPixels ? "row" : "lat"), result.space)
               : Checked(feature->StealGeometry(), asPoints, Text("Feature ", feature->GetFID(), " of ", file)),
           result.hasScores ? number("score") : 0,
           frame >= 0 ? FrameIn(feature->GetFieldAsString(frame)) : std::nullopt});
    }
  }
  return result;
}

class PointMapper : public OGRDefaultGeometryVisitor
{
public:
  explicit PointMapper(const PointMapping& mapping) : m_Mapping(mapping)
  {
  }

  using OGRDefaultGeometryVisitor::visit;
  void visit(OGRPoint* point) override
  {
    const Point moved = m_Mapping({point->getX(), point->getY()});
    if (!IsFinite(moved))
    {
      throw Error("The place ", point->getX(), ", ", point->getY(),
                  " cannot be laid on the image. Check its coordinate system, and that longitude comes first.");
    }
    point->setX(moved.x);
    point->setY(moved.y);
  }

private:
  const PointMapping& m_Mapping;
};

} // namespace

Shapes Shapes::Read(const std::string& path, const std::optional<Selection>& selection, bool asPoints,
                    bool prefersPixels)
{
  const GdalFailures failures;
  if (const std::string extension = CPLGetExtension(path.c_str());
      EQUAL(extension.c_str(), "csv") || EQUAL(extension.c_str(), "tsv") || EQUAL(extension.c_str(), "txt"))
  {
    return FromTable(path, selection, asPoints, prefersPixels);
  }
  const auto [file, layer] = FileAndLayerOf(path);
  const GDALDatasetUniquePtr dataset = TryOpen(file, GDAL_OF_VECTOR);
  if (!dataset)
  {
    throw Error("Cannot read ", file, ". Give a raster, a vector file or a CSV.");
  }
  Shapes result = FromLayer(LayerOf(*dataset, file, layer), file, selection, asPoints, prefersPixels);
  if (failures.Any())
  {
    throw Error("Cannot read ", file, " (", failures.First(), "). Replace it with a whole copy.");
  }
  result.files = FilesOf(*dataset);
  return result;
}

bool Shapes::HasFrames() const
{
  return !shapes.empty() &&
         std::all_of(shapes.begin(), shapes.end(), [](const Shape& shape) { return shape.frame.has_value(); });
}

void Shapes::Move(const PointMapping& mapping)
{
  PointMapper mapper(mapping);
  std::for_each(shapes.begin(), shapes.end(), [&](const Shape& shape) { shape.geometry->accept(&mapper); });
}

} // namespace otb::sar
