// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFill_h
#define otbSARFill_h

#include "otbSARPixelFormat.h"

namespace otb::sar
{

/** How far from a pixel ReadRow looks. */
constexpr Index FillMargin = 31;

/** Converts a row of stored pixels, and leaves out fill if the format says so. Fill is a stored value that is zero or
 * that no echo has, in a run of 32 along its row or its column, or of 8 from the image's edge. `pixels` holds the row
 * and its margin, as far as `image` reaches. */
void ReadRow(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
             float* amplitude);
void ReadRow(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& row,
             ComplexPixel* values);

} // namespace otb::sar

#endif
