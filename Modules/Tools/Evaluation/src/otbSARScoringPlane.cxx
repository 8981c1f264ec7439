// SPDX-License-Identifier: Apache-2.0
// The part of Scorecard that lays the truth and the detections on one plane.
#include "otbSARScoringPlane.h"

#include "otbSARError.h"

namespace otb::sar
{

GroundModel GroundOf(GDALDataset& dataset, std::optional<Point> pixelSize)
{
  Georeferencing georeferencing = Georeferencing::FromDataset(dataset);
  georeferencing.pixelSize = pixelSize;
  return {georeferencing, WholeDataset(dataset)};
}

PointMapping ToLonLat(const std::string& crs)
{
  PointMapping mapping = Reprojection(FromWkt(crs), LonLatSystem());
  if (!mapping)
  {
    throw Error("A file's coordinate system cannot be turned into longitude and latitude. Reproject it with ogr2ogr.");
  }
  return mapping;
}

PointMapping OntoImage(GDALDataset& raster, const GroundModel& image)
{
  const auto own = std::make_shared<GroundModel>(GroundOf(raster, std::nullopt));
  const Geotransform& toMap = own->Source().transform;
  const bool isSameSize = own->Image() == image.Image();
  if (isSameSize && (toMap.IsIdentity() || toMap.coefficients == image.Source().transform.coefficients))
  {
    return [](Point pixel) { return pixel; };
  }
  if (own->IsPlaced() && image.IsPlaced())
  {
    return [own, &image](Point pixel) { return image.ToPixel(own->ToLonLat(pixel)); };
  }
  if (toMap.IsIdentity() || own->IsPlaced() || image.IsPlaced())
  {
    throw Error(raster.GetDescription(),
                " is not on the image's grid, and only one of the two is georeferenced. Give one on that grid.");
  }
  return [toMap, toImage = image.Source().transform.Inverse()](Point pixel) { return toImage(toMap(pixel)); };
}

Point PlaceOf(const Shapes::Shape& shape)
{
  OGREnvelope envelope;
  shape.geometry->getEnvelope(&envelope);
  return {(envelope.MinX + envelope.MaxX) / 2, (envelope.MinY + envelope.MaxY) / 2};
}

Point Scorecard::FromPixels(Point pixel) const
{
  pixel.y -= m_Settings.ground ? m_Settings.ground->GetBursts().ShiftAt(pixel.y) : 0;
  if (!m_Settings.toleranceIsMetres)
  {
    return pixel;
  }
  if (!m_Axes)
  {
    throw Error("A tolerance in metres needs the size of a pixel. Give -pixelsize, or a georeferenced -image.");
  }
  return {pixel.x * m_Axes->column.x + pixel.y * m_Axes->row.x, pixel.x * m_Axes->column.y + pixel.y * m_Axes->row.y};
}

void Scorecard::Lay(Shapes& shapes, const std::optional<Point>& anchor) const
{
  const std::optional<GroundModel>& ground = m_Settings.ground;
  if (anchor)
  {
    OGRSpatialReference plane = LonLatSystem();
    plane.SetAE(anchor->y, anchor->x, 0, 0);
    shapes.Move(ToLonLat(shapes.crs));
    shapes.Move(Reprojection(LonLatSystem(), plane));
    return;
  }
  if (!shapes.crs.empty())
  {
    if (!ground || !ground->IsPlaced())
    {
      throw Error("One file gives places on Earth and the other gives pixels. Give the georeferenced image as -image.");
    }
    shapes.Move([&, toLonLat = ToLonLat(shapes.crs)](Point place) { return ground->ToPixel(toLonLat(place)); });
  }
  else if (shapes.space == Shapes::Space::Map && ground)
  {
    shapes.Move(ground->Source().transform.Inverse());
  }
}

void Scorecard::CheckOnImage(const Shapes& truth)
{
  if (!m_Settings.ground)
  {
    return;
  }
  const Rect image = m_Settings.ground->Image();
  const auto outside = std::count_if(truth.shapes.begin(), truth.shapes.end(),
                                     [&](const Shapes::Shape& shape)
                                     {
                                       const Point place = PlaceOf(shape);
                                       return place.x < 0 || place.y < 0 ||
                                              place.x > static_cast<double>(image.width) ||
                                              place.y > static_cast<double>(image.height);
                                     });
  if (outside > 0)
  {
    m_Findings.warnings.push_back(
        Text(outside, " of the ", truth.shapes.size(),
             " targets lie outside the image, and count as missed. Check their coordinates."));
  }
}

} // namespace otb::sar
