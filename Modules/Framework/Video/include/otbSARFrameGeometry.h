// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameGeometry_h
#define otbSARFrameGeometry_h

#include "otbSARMatrices.h"

namespace otb::sar
{

/** An affine map of pixel places, in which the first pixel's centre is (0, 0). Its last row is 0, 0, 1. */
using Affine = cv::Matx33d;

inline cv::Point2d Mapped(const Affine& map, cv::Point2d place)
{
  const cv::Vec3d moved = map * cv::Vec3d(place.x, place.y, 1);
  return {moved[0], moved[1]};
}

inline Affine Translation(cv::Point2d shift)
{
  return {1, 0, shift.x, 0, 1, shift.y, 0, 0, 1};
}

/** From the pixels of LogAmplitudes to those of its frame. */
inline Affine Enlargement(int step)
{
  const double side = step;
  return {side, 0, (side - 1) / 2, 0, side, (side - 1) / 2, 0, 0, 1};
}

std::array<cv::Point2d, 4> CornersOf(cv::Size size);

/** Averages squares of `step` pixels, and smooths them by a Gaussian. NaN where under `leastShare` of what goes into a
 * mean is known, so small holes close. */
cv::Mat1f LocalMeans(const cv::Mat1f& frame, int step, double sigma, double leastShare);

/** The logarithm of LocalMeans over their median. A frame without an echo is NaN throughout. */
cv::Mat1f LogAmplitudes(const cv::Mat1f& frame, int step, double sigma);

/** Takes each pixel from where `toSource` puts it, by one of OpenCV's interpolations. NaN outside the source. */
cv::Mat1f Resampled(const cv::Mat1f& source, const Affine& toSource, cv::Size size, int interpolation);

/** Of a sample of the values. NaN if there are none. */
float MedianOf(const cv::Mat1f& values);

} // namespace otb::sar

#endif
