// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSightings_h
#define otbSARSightings_h

#include "otbSARAlignedFrames.h"

namespace otb::sar
{

/** A small patch of one frame that is darker or brighter than the ground. */
struct Sighting
{
  /** On the common grid. */
  cv::Point2d place;
  float contrast = 0;
  /** The deviation of the Gaussian that suits its size, in pixels. */
  double size = 0;
};

/** For each frame of a stretch of time, its shadows and its echoes. */
struct FrameSightings
{
  std::vector<Sighting> shadows;
  std::vector<Sighting> echoes;
  /** Some of it was tested, and differs from the background. */
  bool isInformative = false;
};

struct SightingRequest
{
  bool shadows = true;
  bool echoes = true;
  float leastContrast = 0;
};

/** The frames that FindSightings is given at a time. They share one background. */
constexpr Index StretchFrames = 32;

/** For the frames from `first` on, as far as the sequence goes. */
std::vector<FrameSightings> FindSightings(const AlignedFrames& frames, Index first, const SightingRequest& request,
                                          const Threads& threads);

} // namespace otb::sar

#endif
