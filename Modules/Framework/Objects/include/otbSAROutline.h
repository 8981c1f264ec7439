// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROutline_h
#define otbSAROutline_h

#include "otbSARBlob.h"

#include <ogr_geometry.h>

namespace otb::sar
{

/** The outline of a blob that keeps its spans, on the image and with its holes. It runs through the middles of the
 * pixels' edges, so no ring touches itself or another where pixels meet at a corner. */
std::unique_ptr<OGRMultiPolygon> OutlineOf(const Blob& blob);

} // namespace otb::sar

#endif
