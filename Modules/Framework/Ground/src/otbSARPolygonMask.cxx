// SPDX-License-Identifier: Apache-2.0
//
// The plan: clip each polygon to a box around the image, in the layer's own coordinates, since its far parts may have
// no place on the image. Cut its edges short, map the points to pixels, and keep them in a PixelPolygons, which draws
// any region on demand. Memory: the points near the image.
#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARMaskSources.h"
#include "otbSARPixelPolygons.h"

#include <ogrsf_frmts.h>

#include <cmath>

namespace otb::sar
{
namespace
{

using Outline = std::vector<Point>;

/** Sutherland and Hodgman's clipping. Unlike an intersection it takes invalid rings, and a continent, in linear time.
 */
Outline Clip(Outline outline, const OGREnvelope& box)
{
  const auto clipSide = [&](double Point::*axis, double limit, double inward)
  {
    Outline kept;
    for (std::size_t i = 0; i < outline.size(); ++i)
    {
      const Point from = outline[i];
      const Point to = outline[(i + 1) % outline.size()];
      const double fromDepth = inward * (from.*axis - limit);
      const double toDepth = inward * (to.*axis - limit);
      if (fromDepth >= 0)
      {
        kept.push_back(from);
      }
      if ((fromDepth >= 0) != (toDepth >= 0))
      {
        const double t = fromDepth / (fromDepth - toDepth);
        kept.push_back({from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)});
      }
    }
    outline = std::move(kept);
  };
  clipSide(&Point::x, box.MinX, 1);
  clipSide(&Point::x, box.MaxX, -1);
  clipSide(&Point::y, box.MinY, 1);
  clipSide(&Point::y, box.MaxY, -1);
  return outline;
}

/** How a layer's coordinates relate to the image's pixels. */
struct LayerFrame
{
  PointMapping toLayer;
  PointMapping toPixel;
  bool isLonLat = false;
};

/** GeoJSON claims longitude and latitude whatever its numbers are. */
bool HasRealSystem(OGRLayer& layer)
{
  const OGRSpatialReference* system = layer.GetSpatialRef();
  if (ToWkt(system).empty())
  {
    return false;
  }
  OGREnvelope extent;
  return system->IsGeographic() == FALSE || layer.GetExtent(&extent) != OGRERR_NONE ||
         std::max(-extent.MinY, extent.MaxY) < 91;
}

LayerFrame FrameOf(OGRLayer& layer, const GroundModel& ground, std::vector<std::string>& warnings)
{
  const Georeferencing& image = ground.Source();
  const bool hasSystem = HasRealSystem(layer);
  const bool sameSystem = hasSystem && !image.crs.empty() && FromWkt(image.crs).IsSame(layer.GetSpatialRef()) != FALSE;
  if (hasSystem && ground.IsPlaced())
  {
    const PointMapping toLayer = Reprojection(LonLatSystem(), *layer.GetSpatialRef());
    const PointMapping toLonLat = Reprojection(*layer.GetSpatialRef(), LonLatSystem());
    if (toLayer && toLonLat)
    {
      return {[=](Point pixel) { return toLayer(ground.ToLonLat(pixel)); },
              [=](Point point) { return ground.ToPixel(toLonLat(point)); },
              layer.GetSpatialRef()->IsGeographic() != FALSE};
    }
  }
  if (hasSystem && !sameSystem)
  {
    throw Error("The mask's polygons have a coordinate system that the image cannot be related to. Georeference the "
                "image, or give a raster mask of its size.");
  }
  if (!hasSystem && ground.IsPlaced())
  {
    if (image.crs.empty())
    {
      throw Error("The mask's polygons have no coordinate system. Give them one with ogr2ogr -a_srs.");
    }
    warnings.emplace_back("The mask's polygons have no coordinate system, so the image's is assumed.");
  }
  return {image.transform, image.transform.Inverse()};
}

/** Boxes in the layer's coordinates that together hold `reach`: more than one where longitudes wrap. */
std::vector<OGREnvelope> BoxesAround(const Rect& reach, const LayerFrame& frame)
{
  constexpr int intervals = 32;
  const double middle = frame.toLayer(Lattice(reach, 2)[4]).x;
  OGREnvelope box;
  for (const Point pixel : Lattice(reach.Padded(2 + std::max(reach.width, reach.height) / intervals), intervals))
  {
    if (const Point point = frame.toLayer(pixel); IsFinite(point))
    {
      box.Merge(frame.isLonLat ? LongitudeNear(point.x, middle) : point.x, point.y);
    }
  }
  if (box.IsInit() == FALSE)
  {
    return {};
  }
  if (!frame.isLonLat)
  {
    return {box};
  }
  if (box.MaxX - box.MinX > 180) // The scene holds a pole.
  {
    box.Merge(middle - 180, std::copysign(90, box.MinY + box.MaxY));
    box.Merge(middle + 180, box.MinY);
  }
  std::vector<OGREnvelope> boxes(3, box);
  for (const auto& [index, turn] : {std::pair{1, -360}, std::pair{2, 360}})
  {
    boxes[index].MinX += turn;
    boxes[index].MaxX += turn;
  }
  return boxes;
}

/** The part of a polygon inside a box, in pixels. Edges are cut to `longestEdge` first, since the mapping bends them.
 */
OGRPolygon ToPixels(const OGRPolygon& polygon, const OGREnvelope& box, double longestEdge, const PointMapping& toPixel)
{
  OGRPolygon result;
  for (const OGRLinearRing* ring : polygon)
  {
    Outline outline;
    for (const OGRPoint& point : *ring)
    {
      outline.push_back({point.getX(), point.getY()});
    }
    OGRLinearRing clipped;
    for (const Point point : Clip(std::move(outline), box))
    {
      clipped.addPoint(point.x, point.y);
    }
    if (clipped.getNumPoints() < 3)
    {
      continue;
    }
    clipped.closeRings();
    clipped.segmentize(longestEdge);
    for (int i = 0; i < clipped.getNumPoints(); ++i)
    {
      const Point pixel = toPixel({clipped.getX(i), clipped.getY(i)});
      if (!IsFinite(pixel))
      {
        throw Error("A point of the mask cannot be placed on the image. Check the coordinate system of the mask.");
      }
      // On a binary grid, moving the origin to a region's corner rounds nothing.
      clipped.setPoint(i, std::round(pixel.x * 256) / 256, std::round(pixel.y * 256) / 256);
    }
    result.addRing(&clipped);
  }
  return result;
}

/** Notes the pixels under each ring that is less than a pixel and a half wide on average. */
void NoteThinRings(const OGRPolygon& pixels, MaskSource& source)
{
  for (const OGRLinearRing* ring : pixels)
  {
    if (2 * ring->get_Area() < 1.5 * ring->get_Length())
    {
      std::vector<Rect>& found = ring == pixels.getExteriorRing() ? source.thinPolygons : source.thinHoles;
      OGRLinearRing fine(*ring);
      fine.segmentize(1);
      for (const OGRPoint& point : fine)
      {
        found.push_back({std::lround(std::floor(point.getX())), std::lround(std::floor(point.getY())), 1, 1});
      }
    }
  }
}

/** Returns false if some part of the geometry is not a polygon. */
template <class TVisitor>
bool ForEachPolygon(const OGRGeometry& geometry, const TVisitor& visitor)
{
  const OGRGeometryUniquePtr straight(geometry.hasCurveGeometry() != FALSE ? geometry.getLinearGeometry() : nullptr);
  bool onlyPolygons = true;
  for (std::vector<const OGRGeometry*> pending{straight ? straight.get() : &geometry}; !pending.empty();)
  {
    const OGRGeometry* part = pending.back();
    pending.pop_back();
    if (const auto* polygon = dynamic_cast<const OGRPolygon*>(part))
    {
      visitor(*polygon);
    }
    else if (const auto* collection = dynamic_cast<const OGRGeometryCollection*>(part))
    {
      pending.insert(pending.end(), collection->begin(), collection->end());
    }
    else
    {
      onlyPolygons = false;
    }
  }
  return onlyPolygons;
}

OGRLayer& ChooseLayer(GDALDataset& dataset, const std::string& name)
{
  const std::vector<OGRLayer*> layers = LayersWithGeometry(dataset);
  OGRLayer* layer = name.empty() ? layers[0] : dataset.GetLayerByName(name.c_str());
  if (layer == nullptr || (name.empty() && layers.size() > 1))
  {
    std::string names;
    for (OGRLayer* other : layers)
    {
      names += Text(names.empty() ? "" : ", ", other->GetName());
    }
    throw Error("The mask has the layers ", names, ". Name one, as in -mask \"", dataset.GetDescription(),
                "|layername=", layers[0]->GetName(), "\".");
  }
  if (layer->GetGeomType() == wkbNone)
  {
    throw Error("The mask is a table without geometry. Give polygons or a raster to -mask.");
  }
  return *layer;
}

} // namespace

MaskSource OpenPolygonMask(GDALDataset& dataset, const std::string& layerName, const GroundModel& ground,
                           const Rect& reach, std::vector<std::string>& warnings)
{
  OGRLayer& layer = ChooseLayer(dataset, layerName);
  const LayerFrame frame = FrameOf(layer, ground, warnings);
  const auto mask = std::make_shared<PixelPolygons>();
  MaskSource source{mask, reach};
  const double edgesAcross = 4 + static_cast<double>(std::max(reach.width, reach.height)) / 32;
  const std::vector<OGREnvelope> boxes = BoxesAround(reach, frame);
  const auto add = [&](const OGRPolygon& polygon)
  {
    OGREnvelope extent;
    polygon.getEnvelope(&extent);
    for (const OGREnvelope& box : boxes)
    {
      if (extent.Intersects(box) != FALSE)
      {
        const double longestEdge = std::max(box.MaxX - box.MinX, box.MaxY - box.MinY) / edgesAcross;
        if (const OGRPolygon pixels = ToPixels(polygon, box, longestEdge, frame.toPixel); pixels.IsEmpty() == FALSE)
        {
          mask->Add(pixels);
          NoteThinRings(pixels, source);
        }
      }
    }
  };

  const GdalFailures failures;
  for (const auto& feature : layer)
  {
    if (feature->GetGeometryRef() != nullptr && !ForEachPolygon(*feature->GetGeometryRef(), add))
    {
      throw Error("The mask holds points or lines, which have no inside. Give polygons, such as a buffer around them.");
    }
  }
  if (failures.Any())
  {
    throw Error("The mask's polygons cannot all be read (", failures.First(), "). Replace the file with a whole copy.");
  }
  if (mask->IsEmpty())
  {
    warnings.emplace_back(
        "No polygon of the mask touches the image. Check that it is the right file, in the right place.");
  }
  return source;
}

} // namespace otb::sar
