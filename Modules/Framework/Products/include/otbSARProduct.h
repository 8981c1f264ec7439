// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARProduct_h
#define otbSARProduct_h

#include "otbSARImageDescription.h"
#include "otbSARLookupGrid.h"
#include "otbSARRangeDoppler.h"
#include "otbSARTopsRamp.h"

namespace otb::sar
{

struct SwathChoice
{
  /** Empty for a product's first. */
  std::string name;
  /** The others are read in turn, so none is left. */
  bool isOneOfAll = false;
};

/** What a SAR product says of one of its swaths. What it does not say is unset. */
struct Product
{
  /** In metres, in range and in azimuth. */
  using Pair = std::array<std::optional<double>, 2>;

  /** Such as "Sentinel-1 IW GRD". */
  std::string name;
  /** This one, and all that can be read. Empty for a format without swaths. */
  std::string swath;
  std::vector<std::string> swaths;

  /** The pixels and their place. The bands are labelled with their polarisations. */
  ImageDescription image;
  /** Opens the file that holds a band alone, which is faster to read than the image. Bands count from 0. */
  std::function<std::shared_ptr<GDALDataset>(int band)> openBand;
  /** The pixels that hold no echo, whatever their values. */
  std::vector<Rect> invalidSamples;

  /** At 3 dB. */
  Pair resolutions;
  Pair spacings;
  /** The orbit, and the time and range of each pixel. Times are seconds of UTC since 1970. */
  std::optional<ZeroDopplerGrid> acquisition;
  std::optional<double> wavelength;
  /** In hertz. A ground-range product has one for each of the swaths that it merges, from near to far. */
  std::vector<double> prfs;
  /** The columns at which a ground-range product goes from one of those swaths to the next. */
  std::vector<double> swathSeams;
  /** One for each band of TOPS data. */
  std::vector<TopsRamp> ramps;
  /** Reads the amplitude at which a band's pixels have a sigma nought of 1. Throws Error if its file is missing. */
  std::function<LookupGrid(int band)> readCalibration;

  /** Whether it has the orbit, the wavelength and the PRF. */
  bool PlacesAmbiguities() const;

  /** How many rows from a pixel its first azimuth ambiguities lie, on either side: PRF / |FM rate|. The pixel's row is
   * a ground row. There are several answers within `slack` columns of a seam, or if the seams are unknown. */
  std::vector<double> AmbiguityOffsets(Point pixel, const Place& place, double slack) const;

  /** What it is, and which of its swaths are left. */
  Findings Describe(const SwathChoice& choice) const;
};

/** Opens the product that `path` names or belongs to, at `swath` or, if that is empty, at its first. Nothing if it is
 * in none of the known formats. Throws Error if it is damaged or lacks that swath. */
std::optional<Product> OpenProduct(const std::string& path, const std::string& swath = "");

/** What a Sentinel-1 annotation file says, with the calibration beside it. The product has one band, and no pixels. */
Product OpenAnnotation(const std::string& file);

} // namespace otb::sar

#endif
