// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRasterFormats_h
#define otbSARRasterFormats_h

#include "otbSARFindings.h"
#include "otbSARGdal.h"
#include "otbSARRasterRequest.h"

namespace otb::sar
{

/** Throws Error if a driver has no type that holds every value of this one. */
void CheckFormatHolds(const std::string& driver, GDALDataType type, const std::filesystem::path& path);

/** Replaces a GeoTIFF by a file at `path`, in the format of the request and without loss if that has a way. Reads it
 * back, and warns of what has changed. Throws Error. */
Findings ConvertFormat(const std::filesystem::path& tiff, const std::filesystem::path& path,
                       const RasterRequest& request);

} // namespace otb::sar

#endif
