// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARObjectFormats_h
#define otbSARObjectFormats_h

#include "otbSARObjectWriter.h"

namespace otb::sar
{

/** By the extension. Throws Error if GDAL writes none such. */
ObjectWriter::Format FormatOf(const std::filesystem::path& path);

/** The stem of the file's name. A GeoPackage keeps some beginnings for itself, and all formats need UTF-8. */
std::string LayerName(const std::filesystem::path& path);

} // namespace otb::sar

#endif
