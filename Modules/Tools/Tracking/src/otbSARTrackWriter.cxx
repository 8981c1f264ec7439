// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrackWriter.h"

#include "otbSARError.h"

#include <ogrsf_frmts.h>

namespace otb::sar
{
namespace
{

bool AddFeature(OGRLayer& layer, const LayerLayout& layout, const OGRGeometry& geometry,
                const std::vector<FieldValue>& values)
{
  OGRFeature feature(layer.GetLayerDefn());
  for (std::size_t index = 0; index < layout.fields.size(); ++index)
  {
    SetOwnField(feature, layout.fields[index], values.at(index));
  }
  feature.SetGeometry(&geometry);
  return layer.CreateFeature(&feature) == OGRERR_NONE;
}

std::vector<ObjectField> PositionFields(bool isPlaced)
{
  using Type = ObjectField::Type;
  std::vector<ObjectField> fields{{"track", Type::Whole},
                                  {"frame", Type::Whole},
                                  {"col", Type::Real, 2},
                                  {"row", Type::Real, 2},
                                  {"contrast", Type::Real, 1}};
  if (isPlaced)
  {
    fields.insert(fields.end(), {{"lon", Type::Real, 8}, {"lat", Type::Real, 8}});
  }
  return fields;
}

} // namespace

void WriteTracks(const std::filesystem::path& path, const std::vector<Track>& tracks, const AlignedFrames& frames,
                 const GroundModel& ground, const TrackFields& fields)
{
  const bool inLonLat = ground.IsPlaced() && ground.Source().crs.empty();
  const LayerLayout ofPoints{"positions", wkbPoint, PositionFields(ground.IsPlaced()), {"OVERWRITE=YES"}, inLonLat};
  const LayerLayout ofLines{"tracks", wkbLineString, TrackFields::Fields(), {"OVERWRITE=YES"}, inLonLat};
  const GdalFailures failures;
  GDALDatasetUniquePtr dataset = OpenForLayers(path, "GPKG", failures);
  OGRLayer* points = dataset ? AddLayer(*dataset, ofPoints, ground) : nullptr;
  OGRLayer* lines = dataset ? AddLayer(*dataset, ofLines, ground) : nullptr;
  bool succeeded = points != nullptr && lines != nullptr && dataset->StartTransaction() == OGRERR_NONE;
  for (Index number = 1; succeeded && number <= static_cast<Index>(tracks.size()); ++number)
  {
    const Track& track = tracks[number - 1];
    OGRLineString line;
    for (const Fix& fix : track.fixes)
    {
      const Point lonLat = ground.IsPlaced() ? ground.ToLonLat(OnImage(fix.place)) : Point();
      Point place = inLonLat ? lonLat : ground.Source().transform(OnImage(fix.place));
      place.x = inLonLat && line.getNumPoints() > 0 ? LongitudeNear(place.x, line.getX(0)) : place.x;
      line.addPoint(place.x, place.y);
      const cv::Point2d own = frames.InFrame(fix.frame, fix.place);
      succeeded = succeeded && AddFeature(*points, ofPoints, OGRPoint(place.x, place.y),
                                          {static_cast<double>(number), static_cast<double>(fix.frame + 1), own.x,
                                           own.y, double{fix.contrast}, lonLat.x, lonLat.y});
    }
    succeeded = succeeded && AddFeature(*lines, ofLines, line, fields.ValuesOf(number, track));
  }
  succeeded = succeeded && dataset->CommitTransaction() == OGRERR_NONE;
  dataset.reset();
  if (!succeeded || failures.Any())
  {
    throw WriteError(path, failures.First());
  }
}

} // namespace otb::sar
