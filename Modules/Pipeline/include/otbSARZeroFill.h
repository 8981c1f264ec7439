// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARZeroFill_h
#define otbSARZeroFill_h

#include "otbSARPixelFormat.h"

namespace otb::sar
{

/** How far from a pixel FlagZeroFill looks. */
constexpr Index ZeroFillMargin = 31;

/** Sets to NaN the amplitudes of a row whose stored zero is in a run of 32 along its row or its column, or of 8 from
 * the image's edge. `pixels` holds the row and its margin, as far as `image` reaches. */
void FlagZeroFill(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
                  float* amplitude);

} // namespace otb::sar

#endif
