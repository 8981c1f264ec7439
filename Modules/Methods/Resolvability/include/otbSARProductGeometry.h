// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProductGeometry_h
#define otbSARProductGeometry_h

#include "otbSARGroundModel.h"
#include "otbSARProduct.h"

#include <optional>

namespace otb::sar
{

/** In metres, in range and in azimuth, as far as an image tells. */
struct ProductGeometry
{
  Product::Pair resolutions;
  Product::Pair spacings;

  /** What `product` says comes first. It may be null. */
  ProductGeometry(const GroundModel& ground, Axis azimuth, const Product* product = nullptr);
};

} // namespace otb::sar

#endif
