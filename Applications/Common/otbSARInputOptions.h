// SPDX-License-Identifier: Apache-2.0
// The options that say how to read an image, each declared and read in one place.
#ifndef otbSARInputOptions_h
#define otbSARInputOptions_h

#include "otbSARMask.h"
#include "otbSAROptions.h"
#include "otbSARProduct.h"
#include "otbSARRadiometry.h"
#include "otbSARRunLog.h"

namespace otb::sar
{

/** -inscale, -channel, -nodata and the product options. Of two `inputs`, each may have a -channel of its own. */
void AddReadingOptions(Options& options);
ReadingOptions GetReadingOptions(const Options& options, std::size_t input = 0, std::size_t inputs = 1);

/** -swath and -height. */
void AddProductOptions(Options& options);
SwathChoice GetSwath(const Options& options);
HeightChoice GetHeight(const Options& options);

/** -mask, -maskbuffer and -maskinvert. */
void AddMaskOptions(Options& options);
MaskOptions GetMaskOptions(const Options& options);

/** -pixelsize, in metres, for an image without georeferencing. Nothing if it is auto, or was not added. */
void AddPixelSizeOption(Options& options);
std::optional<Point> GetPixelSize(const Options& options);

/** An image's georeferencing, with -pixelsize in place of its own size if that is given. */
Georeferencing WithPixelSize(const Options& options, Georeferencing georeferencing);

/** -azimuth: which of the image's axes is azimuth. Unless the user has set it, the image's own word counts. */
void AddAzimuthOption(Options& options);
Axis GetAzimuth(const Options& options, const GroundModel& ground, RunLog& log);

} // namespace otb::sar

#endif
