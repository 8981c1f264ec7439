// SPDX-License-Identifier: Apache-2.0
// Plain work on OpenCV's matrices.
#ifndef otbSARMatrices_h
#define otbSARMatrices_h

#include "otbSARPlane.h"

#include <opencv2/core.hpp>

#include <vector>

namespace otb::sar
{

/** While it lives, OpenCV starts no threads beside ITK's. */
class SerialOpenCv
{
public:
  SerialOpenCv()
  {
    cv::setNumThreads(1);
  }
  ~SerialOpenCv()
  {
    cv::setNumThreads(m_Threads);
  }
  SerialOpenCv(const SerialOpenCv&) = delete;
  SerialOpenCv& operator=(const SerialOpenCv&) = delete;

private:
  int m_Threads = cv::getNumThreads();
};

/** OpenCV's view of the same pixels. Its (0, 0) is the plane's first pixel. */
template <class T>
cv::Mat_<T> MatrixOf(const PlaneView<T>& plane)
{
  return {static_cast<int>(plane.rect.height), static_cast<int>(plane.rect.width), plane.data};
}

inline cv::Rect Padded(const cv::Rect& rect, int margin, const cv::Size& within)
{
  return cv::Rect(rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin) &
         cv::Rect({}, within);
}

/** 255 where a value is not NaN. */
cv::Mat1b Known(const cv::Mat1f& values);

/** A Gaussian mean of the values that are not NaN. NaN stays. */
void Smooth(cv::Mat1f& values, cv::Point2d sigma);
cv::Mat1f Smoothed(const cv::Mat1f& values, cv::Point2d sigma);

/** By a rectangle of these radii. Beyond the edge nothing counts. */
cv::Mat1b Grown(const cv::Mat1b& flags, cv::Size radii);
cv::Mat1b Shrunk(const cv::Mat1b& flags, cv::Size radii);

/** The connected parts of `flags` that have a pixel in `marks`. */
cv::Mat1b PartsThatTouch(const cv::Mat1b& flags, const cv::Mat1b& marks);

std::vector<float> ValuesAt(const cv::Mat1f& values, const std::vector<cv::Point>& pixels);
std::vector<cv::Point> AtLeast(float level, const cv::Mat1f& values, const std::vector<cv::Point>& pixels);

/** About `most` of the values under `flags` at most, on an even grid. None is NaN. */
std::vector<float> SampleOf(const cv::Mat1f& values, const cv::Mat1b& flags, int most);

/** The median and the deviation of the darkest large population among some values. Targets and land only add brighter
 * values, so both come from its dark flank. */
struct DarkBody
{
  /** Needs at least one value. */
  explicit DarkBody(std::vector<float> values);

  float level = 0;
  float spread = 0;
};

} // namespace otb::sar

#endif
