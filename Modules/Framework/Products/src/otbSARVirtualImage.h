// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARVirtualImage_h
#define otbSARVirtualImage_h

#include "otbSARImageDescription.h"

namespace otb::sar
{

/** A band of a file, laid on a virtual band from `row` down. */
struct BandSource
{
  std::string name;
  Rect size;
  int band = 1;
  Index row = 0;
  /** Elements of a VRT's ComplexSource that change its values. */
  std::string conversion{};
};

struct VirtualBand
{
  std::string label;
  GDALDataType type = GDT_Float32;
  std::vector<BandSource> sources;
  /** If there are any, the band is complex, `sources` give its amplitude, and these its phase in radians. */
  std::vector<BandSource> phases{};
};

/** Joins bands of files into one image, which is in no file. The sources are opened when they are read. */
ImageDescription VirtualImage(const Rect& size, const std::vector<VirtualBand>& bands);

} // namespace otb::sar

#endif
