// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARZip_h
#define otbSARZip_h

// Files that may lie in a zip, by GDAL's names for them. GDAL tests no checksum; both of these do, and throw Error.
#include "otbSARGdal.h"

#include <memory>

namespace otb::sar
{

void RequireIntact(const std::string& path);

/** As OpenPixels. Each reader of a zip would inflate it from the start, so the image is first unpacked to a file
 * without a name, if a temporary folder on disk has room for it. */
std::shared_ptr<GDALDataset> OpenUnpacked(const std::string& path);

} // namespace otb::sar

#endif
