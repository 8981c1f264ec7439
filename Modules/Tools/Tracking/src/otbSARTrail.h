// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrail_h
#define otbSARTrail_h

#include "otbSARTrack.h"

namespace otb::sar
{

/** The sightings of one mover, in the order of time. Frames may be missing between them. */
struct Trail
{
  std::vector<Fix> fixes;
  /** The mean size of the sightings. */
  double size = 0;

  Index First() const
  {
    return fixes.front().frame;
  }
  Index Last() const
  {
    return fixes.back().frame;
  }

  /** The index of the first fix at or after a frame. */
  std::size_t IndexOf(Index frame) const;
  /** On the straight line between the fixes around a frame, which must be from First to Last. */
  cv::Point2d PlaceAt(Index frame) const;
  /** A place for each frame: smoothed where the mover was seen, and on a straight line between. */
  std::vector<Fix> Smoothed() const;

  /** Takes the fixes of a later trail, in place of its own from then on, and leaves it empty. */
  void Append(Trail& later);
};

/** Drops the empty trails, and puts the others in the order of their first frames. */
void Tidy(std::vector<Trail>& trails);

/** The straight line that best fits a trail's fixes within `radius` of the one that has this index. */
struct LocalMotion
{
  LocalMotion(const std::vector<Fix>& fixes, std::size_t middle, std::size_t radius);

  Index frame;
  cv::Point2d place;
  cv::Point2d velocity;
};

/** How far the places get from the first. */
double ReachOf(const std::vector<Fix>& fixes);

} // namespace otb::sar

#endif
