// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShape_h
#define otbSARShape_h

#include "otbSARShipScale.h"

#include <opencv2/core.hpp>

namespace otb::sar
{

/** The rectangle that has the moments of some pixels, in units. */
struct Shape
{
  Shape() = default;
  Shape(const std::vector<cv::Point>& pixels, Point pixelSize);

  /** So many times as long as wide is a line, and no hull. */
  bool IsThin() const
  {
    return length > 11 * width;
  }

  cv::Point2d centre;
  /** The direction of the length. */
  cv::Point2d axis;
  double length = 0;
  double width = 0;
  double area = 0;
};

/** In amplitude, 15 dB. What is wide and dimmer than this may be a patch of wind, rain or land. */
constexpr float DimmestWideHull = 5.6F;

inline bool IsPatch(const Shape& shape, float level, const ShipScale& scale)
{
  return level < DimmestWideHull && shape.width > scale.Choose(80, 40);
}

/** Between two convex outlines; 0 if a corner of one lies in the other. */
double GapBetween(const std::vector<cv::Point2f>& first, const std::vector<cv::Point2f>& second);

} // namespace otb::sar

#endif
