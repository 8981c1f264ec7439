// SPDX-License-Identifier: Apache-2.0
#include "otbSARShape.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{

Shape::Shape(const std::vector<cv::Point>& pixels, Point pixelSize)
{
  const auto count = static_cast<double>(pixels.size());
  const auto inUnits = [&](cv::Point pixel) { return cv::Point2d(pixel.x * pixelSize.x, pixel.y * pixelSize.y); };
  std::for_each(pixels.begin(), pixels.end(), [&](cv::Point pixel) { centre += inUnits(pixel) / count; });
  // A pixel has a variance of its own.
  double across = pixelSize.x * pixelSize.x / 12;
  double down = pixelSize.y * pixelSize.y / 12;
  double mixed = 0;
  for (const cv::Point pixel : pixels)
  {
    const cv::Point2d offset = inUnits(pixel) - centre;
    across += offset.x * offset.x / count;
    down += offset.y * offset.y / count;
    mixed += offset.x * offset.y / count;
  }
  const double angle = std::atan2(2 * mixed, across - down) / 2;
  const double difference = std::hypot(across - down, 2 * mixed);
  axis = {std::cos(angle), std::sin(angle)};
  length = std::sqrt(6 * (across + down + difference));
  width = std::sqrt(6 * (across + down - difference));
  area = count * pixelSize.x * pixelSize.y;
}

double GapBetween(const std::vector<cv::Point2f>& first, const std::vector<cv::Point2f>& second)
{
  double gap = std::numeric_limits<double>::infinity();
  for (const auto& [corners, outline] : {std::tie(first, second), std::tie(second, first)})
  {
    for (const cv::Point2f corner : corners)
    {
      gap = std::min(gap, -cv::pointPolygonTest(outline, corner, /*measureDist=*/true));
    }
  }
  return std::max(gap, 0.0);
}

} // namespace otb::sar
