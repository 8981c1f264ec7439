// SPDX-License-Identifier: Apache-2.0
#include "otbSARShipScale.h"

#include <cmath>

namespace otb::sar
{

ShipScale::ShipScale(const GroundModel& ground) : knowsMetres(ground.KnowsMetres())
{
  const auto [column, row] = ground.AxesAt(Lattice(ground.Image(), 2)[4]);
  pixel = {std::hypot(column.x, column.y), std::hypot(row.x, row.y)};
}

double ShipScale::PixelSide() const
{
  return std::sqrt(pixel.x * pixel.y);
}

Ring ShipScale::ClutterRing() const
{
  const double radius = std::clamp(Choose(500, 50) / PixelSide(), 50.0, 200.0);
  return Ring::ForWindow(2 * static_cast<int>(std::lround(radius)) + 1);
}

} // namespace otb::sar
