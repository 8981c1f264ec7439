// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProductFiles_h
#define otbSARProductFiles_h

// The files of a product, on disk or in one of GDAL's virtual file systems, such as a zip.
#include "otbSARGdal.h"

#include <memory>

namespace otb::sar
{

bool Exists(const std::string& path);

/** The names in a folder, sorted. */
std::vector<std::string> NamesIn(const std::string& folder);

/** The first kilobyte. Empty for a folder, or for what cannot be read. */
std::string HeadOf(const std::string& path);

/** A whole file, of at most 64 MB. This and the next throw Error. */
std::string ReadSmallFile(const std::string& path);

std::shared_ptr<GDALDataset> OpenPixels(const std::string& name);

[[noreturn]] void ThrowDamaged(const std::string& file, const std::string& cause);

} // namespace otb::sar

#endif
