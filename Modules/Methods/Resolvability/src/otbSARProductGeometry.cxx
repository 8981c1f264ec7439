// SPDX-License-Identifier: Apache-2.0
#include "otbSARProductGeometry.h"

#include "otbSARResolvability.h"

#include <otbImageMetadata.h>
#include <otbSARMetadata.h>

namespace otb::sar
{

ProductGeometry::ProductGeometry(const GroundModel& ground, Axis azimuth, const Product* product)
{
  if (ground.KnowsMetres())
  {
    const auto [column, row] =
        ground.AxesAt({static_cast<double>(ground.Image().width) / 2, static_cast<double>(ground.Image().height) / 2});
    spacings = {std::hypot(column.x, column.y), std::hypot(row.x, row.y)};
    if (azimuth == Axis::Columns)
    {
      std::swap(spacings[0], spacings[1]);
    }
  }
  if (product != nullptr)
  {
    resolutions = product->resolutions;
    spacings = product->spacings[0] && product->spacings[1] ? product->spacings : spacings;
    return;
  }
  const auto& sensor = ground.Source().sensor;
  if (!sensor || !sensor->Has(MDGeom::SAR))
  {
    return;
  }
  const auto& model = boost::any_cast<const SARParam&>((*sensor)[MDGeom::SAR]);
  // OTB's model of a ground-range product has the bandwidth of all its looks together.
  if (!model.slantRangeToGroundRangeRecords.empty() || !model.groundRangeToSlantRangeRecords.empty())
  {
    return;
  }
  if (model.rangeResolution > 0)
  {
    spacings[0] = model.rangeResolution; // OTB's name for the spacing in slant range.
  }
  if (model.rangeBandwidth > 0)
  {
    resolutions[0] = ResolutionOf(model.rangeBandwidth);
  }
  if (const double share = model.azimuthBandwidth * model.azimuthTimeInterval.TotalSeconds(); share > 0 && spacings[1])
  {
    resolutions[1] = *spacings[1] / share;
  }
}

} // namespace otb::sar
