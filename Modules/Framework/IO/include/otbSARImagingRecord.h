// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImagingRecord_h
#define otbSARImagingRecord_h

#include "otbSARGroundModel.h"

#include <otbImageCommons.h>

#include <array>

namespace otb::sar
{

/** What an image that this module has formed says of itself in its metadata, for the application that reads it next.
 * Lengths are in metres and times in seconds. What is not known is unset. */
struct ImagingRecord
{
  static constexpr int Version = 1;

  /** At 3 dB, in range and in azimuth. */
  std::array<std::optional<double>, 2> resolutions;
  /** Of a band's spectrum along azimuth, in cycles a metre; and of the pulses, in hertz. */
  std::optional<double> azimuthBandwidth;
  std::optional<double> bandwidth;
  /** Where the rows advance, in degrees clockwise from north. */
  std::optional<double> bearing;
  std::optional<double> wavelength;
  std::optional<double> slantRange;
  std::optional<double> platformSpeed;
  /** How far its two-way phase centre flies ahead of that of the collection's first channel. */
  std::optional<double> alongTrack;
  /** Of one band. */
  std::optional<double> apertureTime;
  /** Under a sliding beam, how much later a band sees the ground a metre further down the rows. */
  std::optional<double> delayPerMetre;
  /** The bands are parts of one aperture, in which a mover's echo runs along azimuth at twice its speed. */
  bool isSubapertures = false;
  /** The middle of each band's aperture. It is kept with the band, so it stays true if bands are taken out. */
  std::vector<double> times;

  /** Both throw Error for the record of a later release. */
  static ImagingRecord Of(GDALDataset& dataset);
  static ImagingRecord Of(const ImageCommons& image);

  /** False if the image has been turned since, so that azimuth is no longer down its columns. */
  bool FitsAxes(const GroundModel& ground) const;

  /** The image must have its bands. */
  void WriteTo(GDALDataset& dataset) const;
  void WriteTo(ImageCommons& image) const;
};

} // namespace otb::sar

#endif
