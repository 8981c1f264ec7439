// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROverview_h
#define otbSAROverview_h

#include "otbSARScene.h"

#include <optional>

namespace otb::sar
{

/** An image on square cells, of which there are at most 8 million. A cell is made of patches of 4 x 4 pixels, and a
 * patch has the mean of their amplitudes. NaN is a cell without a whole patch. Memory: 14 bytes a cell. */
struct Overview
{
  static constexpr Index PatchSide = 4;

  /** Streams the scene. `highest` is the amplitude that its type cannot pass, if it has only 8 bits. */
  Overview(const Scene& scene, std::optional<float> highest);

  /** The middle of the brightest patch of a cell. */
  Rect PeakPixel(const Rect& cell) const;

  Rect image;
  /** The side of a cell, in pixels. */
  Index step;
  /** The mean of a cell's patches, the greatest, and the first, which has the law of any. */
  Plane<float> means;
  Plane<float> peaks;
  Plane<float> firsts;
  Plane<std::uint16_t> peakPatches;
  /** Set for a *picture*: an 8-bit image whose brightest pixels are clipped, at this amplitude. */
  std::optional<float> ceiling;
};

} // namespace otb::sar

#endif
