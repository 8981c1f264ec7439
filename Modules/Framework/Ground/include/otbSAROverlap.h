// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROverlap_h
#define otbSAROverlap_h

#include "otbSARGeoreferencing.h"

namespace otb::sar
{

struct Grid
{
  /** Messages call the image by its name and its file. */
  std::string name;
  std::string file;
  Georeferencing georeferencing;
  Rect image;
};

/** For each image, the part that all of them cover.
 *
 * Images with geotransforms must share their CRS and their grid, to a twentieth of a pixel. The others must have one
 * size. Throws Error if not, or if nothing is left. */
std::vector<Rect> CommonWindows(const std::vector<Grid>& grids);

} // namespace otb::sar

#endif
