// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProductGeometry_h
#define otbSARProductGeometry_h

#include "otbSARGroundModel.h"

#include <optional>

namespace otb::sar
{

/** In metres, in range and in azimuth, as far as an image tells. */
struct ProductGeometry
{
  using Pair = std::array<std::optional<double>, 2>;

  /** Only a slant-range product has these: a ground-range one states the bandwidth of all its looks together. */
  Pair resolutions;
  Pair spacings;

  ProductGeometry(const GroundModel& ground, Axis azimuth);
};

} // namespace otb::sar

#endif
