// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBrightZeros_h
#define otbSARBrightZeros_h

#include "otbSARPlane.h"

#include <optional>

namespace otb::sar
{

/** Tells fill of 0 dB from targets that are clipped at 0 dB. Fill is long and wide, or reaches the image's edge, or is
 * a band at any angle whose ends are out of sight. So the ends of a ship always stay. */
struct BrightZeros
{
  PlaneView<const float> pixels;
  Index component;
  Rect image;
  std::optional<float> noData;

  /** Of a zero, from the pixels within FillMargin of it. Nothing if `pixels` lacks one that is needed. */
  std::optional<bool> IsFill(Index x, Index y) const;
};

} // namespace otb::sar

#endif
