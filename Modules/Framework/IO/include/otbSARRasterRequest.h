// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRasterRequest_h
#define otbSARRasterRequest_h

#include "otbSARTiling.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** What one of OTB's extended file names asks of a raster output. */
struct RasterRequest
{
  std::filesystem::path path;
  /** GDAL's name for the format. */
  std::string driver;
  /** The part of the image to write. */
  Rect box;
  std::vector<std::string> creationOptions;
  std::optional<StreamingRequest> streaming;
  /** The value for the pixels that are left out, in place of the output's own. */
  std::optional<double> noData;
};

/** Throws Error for a format or an option that is not supported, where OTB would go on without it. */
RasterRequest ParseRasterRequest(const std::string& option, const std::string& extendedName, const Rect& image);

} // namespace otb::sar

#endif
