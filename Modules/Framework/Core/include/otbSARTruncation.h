// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTruncation_h
#define otbSARTruncation_h

#include <gdal_priv.h>

namespace otb::sar
{

/** Throws Error if a raster's file is shorter than its header says. GDAL fails on most formats by itself, but makes up
 * the missing end of raw files (ENVI, ISCE, ROI_PAC, raw bands of a VRT) and of classic netCDF. The sources of a VRT
 * are checked too. */
void RequireWhole(GDALDataset& dataset);

} // namespace otb::sar

#endif
