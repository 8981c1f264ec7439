// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuicklook_h
#define otbSARQuicklook_h

#include "otbSARImageAccess.h"

#include <string>

namespace otb::sar
{

/** Pictures of an image for a report, as data URLs. The image is a FloatImage of amplitudes, a ComplexImage, or a
 * BandsImage, of which the middle band is shown. Memory: 6 bytes for each pixel of the overview. */
class Quicklook
{
public:
  static constexpr Index OverviewSide = 1000;
  static constexpr Index ChipSide = 72;

  explicit Quicklook(AnyImage& image);

  /** The pixels of the image that make one of the overview. */
  Index Step() const
  {
    return m_Step;
  }

  /** The image's buffer holds the tile. Tiles may come in any order. */
  void AddTile(const Rect& tile, const PlaneView<const std::uint8_t>& mask);

  /** Whether a pixel is land. */
  using Land = std::function<bool(Index x, Index y)>;

  /** With the detections in red, what was left out in blue, and land in brown. `land` may be empty. */
  std::string Overview(const Land& land) const;

  /** A square around a point, at least `extent` pixels a side. */
  static Rect ChipAround(Index x, Index y, Index extent);

  /** A picture of the chip, whose pixels are read from the image anew. */
  std::string Chip(const Rect& chip) const;

private:
  AnyImage& m_Image;
  Index m_Step;
  /** The sum of the decibels of up to 16 pixels of each cell, in whole steps so that their order does not matter. */
  Plane<std::int32_t> m_Sums;
  /** The pixels in each sum, with 128 added once a pixel of the cell was tested. */
  Plane<std::uint8_t> m_Counts;
  Plane<std::uint8_t> m_Flags;
};

} // namespace otb::sar

#endif
