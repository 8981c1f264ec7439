// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRasterObjects_h
#define otbSARRasterObjects_h

#include "otbSARBlob.h"
#include "otbSARGdal.h"

#include <functional>

#include <optional>

namespace otb::sar
{

using ObjectReceiver = std::function<void(std::size_t threshold, const Blob&)>;

/** Finds the objects of a mask or a score raster in one pass: for each threshold, those of the pixels that reach it.
 * Returns how many pixels have data. */
Index FindRasterObjects(const std::shared_ptr<GDALDataset>& dataset, const std::vector<float>& thresholds, Index gap,
                        const ObjectReceiver& receiver, const std::function<void(double)>& progress);

} // namespace otb::sar

#endif
