// SPDX-License-Identifier: Apache-2.0
#include "otbSARGeometries.h"
#include "otbSARLookupGrid.h"
#include "otbSARRangeDoppler.h"

#include <gdal_alg.h>
#include <otbGenericRSTransform.h>
#include <otbSARMetadata.h>

#include <set>

namespace otb::sar
{
namespace
{

const SARParam& ModelOf(const Georeferencing& georeferencing)
{
  return boost::any_cast<const SARParam&>((*georeferencing.sensor)[MDGeom::SAR]);
}

bool IsGroundRange(const Georeferencing& georeferencing)
{
  return std::set<std::string>{"GRD", "MGD", "GEC", "EEC"}.count((*georeferencing.sensor)[MDStr::ProductType]) > 0;
}

/** In the model's own pixels. Needs a burst record. */
ZeroDopplerGrid GridOf(const SARParam& model, bool isGroundRange)
{
  const BurstRecord& first = model.burstRecords[0];
  const auto seconds = [&](const MetaData::TimePoint& time) { return (time - first.azimuthStartTime).TotalSeconds(); };
  ZeroDopplerGrid grid;
  for (const Orbit& state : model.orbits)
  {
    grid.orbit.push_back(
        {seconds(state.time), state.position.GetVectorFromOrigin(), state.velocity.GetVectorFromOrigin()});
  }
  grid.looksRight = model.rightLookingFlag;
  grid.rowInterval = model.azimuthTimeInterval.TotalSeconds();
  grid.firstTime = -static_cast<double>(first.startLine) * grid.rowInterval;
  grid.nearRange = model.nearRangeTime * SpeedOfLight / 2;
  grid.columnSpacing = isGroundRange ? model.rangeResolution : SpeedOfLight / (2 * model.rangeSamplingRate);
  grid.columns = static_cast<double>(first.endSample);
  for (const CoordinateConversionRecord& record : model.groundRangeToSlantRangeRecords)
  {
    grid.groundToSlant.push_back({seconds(record.azimuthTime), record.rg0, record.coeffs});
  }
  return grid;
}

/** A record spans the valid lines of its burst alone, so a burst is taken to start midway from the one before. */
Bursts BurstsOf(const SARParam& model, const ZeroDopplerGrid& grid, const Geotransform& toPixel)
{
  std::vector<Bursts::Burst> bursts;
  double lastLine = 0;
  for (const BurstRecord& record : model.burstRecords)
  {
    const auto line = static_cast<double>(record.startLine);
    const double elapsed = (record.azimuthStartTime - model.burstRecords[0].azimuthStartTime).TotalSeconds();
    bursts.push_back({toPixel({0, std::ceil((lastLine + line) / 2)}).y,
                      (line - (elapsed - grid.firstTime) / grid.rowInterval) * toPixel.coefficients[5]});
    lastLine = static_cast<double>(record.endLine);
  }
  return Bursts(bursts);
}

} // namespace

SensorGeometry TransformerGeometry(std::string name, void* transformer)
{
  if (transformer == nullptr)
  {
    return {std::move(name), {}, {}};
  }
  const std::shared_ptr<void> owned(transformer, GDALDestroyTransformer);
  const auto mapping = [owned](int toPixel)
  {
    return [owned, toPixel](Point point, double height)
    {
      int succeeded = FALSE;
      GDALUseTransformer(owned.get(), toPixel, 1, &point.x, &point.y, &height, &succeeded);
      return succeeded != FALSE ? point : Nowhere;
    };
  };
  return {std::move(name), mapping(FALSE), mapping(TRUE)};
}

SensorGeometry RpcGeometry(const std::vector<std::string>& rpc)
{
  CPLStringList items = ToStringList(rpc);
  GDALRPCInfoV2 model{};
  const bool complete = GDALExtractRPCInfoV2(items.List(), &model) != FALSE;
  // Axes are differences over one pixel, so the inverse must converge well below that.
  constexpr double toleranceInPixels = 1e-5;
  items.Clear();
  items.SetNameValue("RPC_MAX_ITERATIONS", "100");
  SensorGeometry geometry = TransformerGeometry(
      "its RPCs", complete ? GDALCreateRPCTransformerV2(&model, FALSE, toleranceInPixels, items.List()) : nullptr);
  geometry.terrain = [height = model.dfHEIGHT_OFF](Point /*pixel*/) { return height; };
  return geometry;
}

// OTB's model starts from a control point, and crashes on a ground-range product without its range conversions.
bool HasUsableSensorModel(const Georeferencing& georeferencing)
{
  if (!georeferencing.sensor || georeferencing.controlPoints.empty() || !georeferencing.sensor->Has(MDStr::ProductType))
  {
    return false;
  }
  const SARParam& model = ModelOf(georeferencing);
  return !model.orbits.empty() && !(IsGroundRange(georeferencing) && model.slantRangeToGroundRangeRecords.empty());
}

SensorGeometry OrbitGeometryOfSensor(const Georeferencing& georeferencing, Bursts& bursts)
{
  const SARParam& model = ModelOf(georeferencing);
  const bool isGroundRange = IsGroundRange(georeferencing);
  if (model.burstRecords.empty() || isGroundRange == model.groundRangeToSlantRangeRecords.empty())
  {
    return {};
  }
  const ZeroDopplerGrid grid = GridOf(model, isGroundRange);
  if (!grid.IsComplete())
  {
    return {};
  }
  const Geotransform toModel = georeferencing.transform;
  const Geotransform toPixel = toModel.Inverse();
  bursts = BurstsOf(model, grid, toPixel);
  std::vector<LookupGrid::Node> heights;
  for (const Georeferencing::ControlPoint& point : georeferencing.controlPoints)
  {
    heights.push_back({{point.pixel.x, bursts.GroundRowOf(point.pixel.y)}, point.height});
  }
  SensorGeometry geometry = RangeDopplerGeometry([grid, toModel](Point pixel) { return grid.Observe(toModel(pixel)); },
                                                 grid.looksRight, LookupGrid(heights));
  geometry.name = "its SAR sensor model";
  return geometry;
}

SensorGeometry OtbGeometryOfSensor(const Georeferencing& georeferencing)
{
  const auto mapping = [sensor = georeferencing.sensor](bool toPixel) -> PointMapping
  {
    const auto model = GenericRSTransform<>::New();
    if (toPixel)
    {
      model->SetOutputImageMetadata(sensor.get());
    }
    else
    {
      model->SetInputImageMetadata(sensor.get());
    }
    model->InstantiateTransform();
    return [model, sensor](Point point)
    {
      const auto result = model->TransformPoint(itk::Point<double, 2>(std::array{point.x, point.y}.data()));
      return Point{result[0], result[1]};
    };
  };
  const Geotransform toModel = georeferencing.transform;
  return {"its SAR sensor model",
          [toModel, toLonLat = mapping(false)](Point pixel, double /*height*/) { return toLonLat(toModel(pixel)); },
          [toPixel = toModel.Inverse(), fromLonLat = mapping(true)](Point place, double /*height*/)
          { return toPixel(fromLonLat(place)); }};
}

} // namespace otb::sar
