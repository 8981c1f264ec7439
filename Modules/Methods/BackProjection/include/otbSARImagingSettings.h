// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImagingSettings_h
#define otbSARImagingSettings_h

#include "otbSARPlane.h"

#include <optional>

namespace otb::sar
{

/** Of the band and the aperture. */
enum class Weighting
{
  None,
  /** Four nearly equal sidelobes of -35 dB. */
  Taylor,
  Hamming
};

/** Lengths are in metres. A Point gives ground range first, then azimuth. What is unset comes from the echoes. */
struct ImagingSettings
{
  static constexpr int MaximumFrames = MostFrames;
  static constexpr double MaximumOverlap = 0.99;

  /** Counts from 0. */
  std::size_t channel = 0;
  int frames = 1;
  /** The share of a frame's aperture that the next one has too. */
  double overlap = 0;
  Weighting weighting = Weighting::None;
  /** At 3 dB. Only as much of the band and the aperture is used as this needs. */
  std::optional<Point> resolution;
  std::optional<Point> spacing;
  std::optional<Point> size;
  /** Of the centre, in degrees. */
  std::optional<Point> lonLat;
  /** East and north from there; in a local frame, along x and y. */
  Point offset;
  /** Of the ground, over the ellipsoid; in a local frame, its z. */
  std::optional<double> height;
};

} // namespace otb::sar

#endif
