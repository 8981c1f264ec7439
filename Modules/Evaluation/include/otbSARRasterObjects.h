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

/** Finds the objects of a mask or a score raster in one pass. An object is made of pixels of at least a threshold, for
 * each of them. With `hasOwnNoData`, the values that a detector leaves untested pixels count as no data, declared or
 * not. Returns how many pixels have data. */
Index FindRasterObjects(const std::shared_ptr<GDALDataset>& dataset, const std::vector<float>& thresholds, Index gap,
                        bool hasOwnNoData, const ObjectReceiver& receiver, const std::function<void(double)>& progress);

} // namespace otb::sar

#endif
