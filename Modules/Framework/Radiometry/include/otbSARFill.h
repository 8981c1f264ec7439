// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFill_h
#define otbSARFill_h

#include "otbSARPixelFormat.h"

namespace otb::sar
{

/** How far from a pixel ReadPixels may have to look. */
constexpr Index FillMargin = 31;
constexpr Index FillRun = FillMargin + 1;
constexpr Index FillRunFromEdge = 8;

/** Converts a rectangle of stored pixels, and leaves out fill if the format says so. Fill is a stored value that is
 * zero or that no echo has, in a run of 32 along its row or its column, or of 8 from the image's edge. Where
 * zero is bright, see BrightZeros.
 *
 * An output with several components takes as many bands in a row. Returns false if `pixels` does not reach far enough
 * around the rectangle to tell what is fill. */
bool ReadPixels(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& rect,
                const PlaneView<float>& amplitude);
bool ReadPixels(const PixelFormat& format, const PlaneView<const float>& pixels, const Rect& image, const Rect& rect,
                const PlaneView<ComplexPixel>& values);

} // namespace otb::sar

#endif
