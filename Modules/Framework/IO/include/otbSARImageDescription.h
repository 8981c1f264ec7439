// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImageDescription_h
#define otbSARImageDescription_h

#include "otbSARGeoreferencing.h"
#include "otbSARImageAccess.h"
#include "otbSARImagingRecord.h"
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
  /** What its product says that the values are, such as "amplitude". */
  std::string quantity;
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
  /** What each stored value stands for, or empty: a grey level, or a signed byte. OTB's reader gets both wrong. */
  std::vector<float> palette{};
  Findings findings{};
  ImagingRecord imaging{};
};

/** All but the files. */
ImageDescription DescribeDataset(const std::shared_ptr<GDALDataset>& dataset);

/** An image without pixels that has the size, the bands and the place of a dataset, as OTB's reader would give them. */
BandsImage::Pointer ModelOf(const ImageDescription& description);

/** `fileName` is the extended file name that `image` is read from, or empty. `image` is null if OTB cannot open it.
 * Throws Error for reader options that would make the two disagree. */
ImageDescription DescribeImage(const BandsImage* image, const std::string& fileName);

} // namespace otb::sar

#endif
