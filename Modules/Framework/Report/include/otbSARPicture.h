// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPicture_h
#define otbSARPicture_h

#include "otbSARPlane.h"

#include <array>
#include <string>
#include <vector>

namespace otb::sar
{

using Colour = std::array<std::uint8_t, 3>;
constexpr Colour LeftOutColour{40, 62, 96};

/** From pale yellow at 0, through orange, to dark red at 1. NaN is left out. */
Colour ShadeOf(double share);

enum class PictureFormat
{
  Png,
  /** A tenth of the size, for speckle. */
  Jpeg
};

/** A picture of rows of `width` pixels. */
std::string ToDataUrl(std::vector<Colour> colours, Index width, PictureFormat format = PictureFormat::Png);

} // namespace otb::sar

#endif
