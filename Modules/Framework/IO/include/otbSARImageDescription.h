// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImageDescription_h
#define otbSARImageDescription_h

#include "otbSARGeoreferencing.h"
#include "otbSARImageAccess.h"
#include "otbSARFindings.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** What an image's metadata says of a band. */
struct BandDescription
{
  /** Its first component in OTB's vector pixel. */
  int component = 0;
  bool isComplex = false;
  bool isInteger = false;
  bool isAlpha = false;
  /** An alpha or mask band says which of its pixels are valid. */
  bool hasValidityMask = false;
  std::optional<double> noData;
  double gain = 1;
  double offset = 0;
  /** Its name, its unit, and the polarisation or the part (I or Q) that the product gives it. */
  std::string label;
};

/** What an image says of itself. Much of it is lost in OTB's reader, so a file is also asked through GDAL. */
struct ImageDescription
{
  std::vector<BandDescription> bands;
  Georeferencing georeferencing;
  /** Null for an image in memory. */
  std::shared_ptr<GDALDataset> dataset;
  std::vector<std::string> files;
  /** The pixels can be read from the dataset. */
  bool isReadAsStored = false;
  /** The grey level of each stored value, or empty. OTB's reader gets it wrong. */
  std::vector<float> palette{};
  Findings findings{};
};

/** `fileName` is the extended file name that `image` is read from, or empty. Throws Error for reader options that
 * would make the two disagree. */
ImageDescription DescribeImage(const BandsImage& image, const std::string& fileName);

} // namespace otb::sar

#endif
