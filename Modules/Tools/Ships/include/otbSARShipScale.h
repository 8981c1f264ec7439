// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShipScale_h
#define otbSARShipScale_h

#include "otbSARGroundModel.h"
#include "otbSARRing.h"

namespace otb::sar
{

/** How large a ship can be on an image. Sizes are in *units*: metres where they are known, and else pixels. */
struct ShipScale
{
  explicit ShipScale(const GroundModel& ground);

  /** So many metres or, if those are unknown, so many pixels. */
  double Choose(double metres, double pixels) const
  {
    return knowsMetres ? metres : pixels;
  }

  /** The longest hull, with room for its smear; and the same along the finer axis of the image. */
  double Longest() const
  {
    return Choose(500, 700);
  }
  double LongestInPixels() const
  {
    return Longest() / std::min(pixel.x, pixel.y);
  }

  /** The side of a square as large as a pixel. */
  double PixelSide() const;

  /** Whether pixels are known to be so large that a boat is only a few. */
  bool IsCoarse() const
  {
    return knowsMetres && PixelSide() >= 5;
  }

  /** A ring whose guard is about as long as a large ship, as far as time and memory allow. */
  Ring ClutterRing() const;

  bool knowsMetres;
  /** Along a row, and down a column. */
  Point pixel;
};

} // namespace otb::sar

#endif
