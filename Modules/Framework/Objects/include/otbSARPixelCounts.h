// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPixelCounts_h
#define otbSARPixelCounts_h

#include "otbSARPlane.h"

#include <optional>
#include <string>

namespace otb::sar
{

/** Counts the pixels of a detection mask. */
struct PixelCounts
{
  void Add(const Rect& tile, const PlaneView<const std::uint8_t>& mask);
  void Add(const PixelCounts& other);

  /** The start of a run's summary. `pfa` is unset if the detector sets no rate. */
  std::string Describe(std::optional<double> pfa) const;

  Index tested = 0;
  Index leftOut = 0;
  Index detections = 0;
};

} // namespace otb::sar

#endif
