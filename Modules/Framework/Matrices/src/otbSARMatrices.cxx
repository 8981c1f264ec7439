// SPDX-License-Identifier: Apache-2.0
#include "otbSARMatrices.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

cv::Mat RectangleOf(cv::Size radii)
{
  return cv::getStructuringElement(cv::MORPH_RECT, {2 * radii.width + 1, 2 * radii.height + 1});
}

} // namespace

cv::Mat1b Known(const cv::Mat1f& values)
{
  cv::Mat1b flags(values.size());
  for (int y = 0; y < values.rows; ++y)
  {
    std::transform(values[y], values[y] + values.cols, flags[y],
                   [](float value) { return std::isnan(value) ? 0 : 255; });
  }
  return flags;
}

void Smooth(cv::Mat1f& values, cv::Point2d sigma)
{
  const cv::Mat1b unknown = ~Known(values);
  values.setTo(0, unknown);
  cv::GaussianBlur(values, values, {}, sigma.x, sigma.y);
  if (cv::countNonZero(unknown) > 0)
  {
    cv::Mat1f weights(values.size(), 1);
    weights.setTo(0, unknown);
    cv::GaussianBlur(weights, weights, {}, sigma.x, sigma.y);
    cv::divide(values, weights, values);
    values.setTo(LeftOut, unknown);
  }
}

cv::Mat1f Smoothed(const cv::Mat1f& values, cv::Point2d sigma)
{
  cv::Mat1f smooth = values.clone();
  Smooth(smooth, sigma);
  return smooth;
}

cv::Mat1b Grown(const cv::Mat1b& flags, cv::Size radii)
{
  cv::Mat1b grown;
  cv::dilate(flags, grown, RectangleOf(radii));
  return grown;
}

cv::Mat1b Shrunk(const cv::Mat1b& flags, cv::Size radii)
{
  cv::Mat1b shrunk;
  cv::erode(flags, shrunk, RectangleOf(radii));
  return shrunk;
}

cv::Mat1b PartsThatTouch(const cv::Mat1b& flags, const cv::Mat1b& marks)
{
  constexpr std::uint8_t reached = 1;
  cv::Mat1b parts = flags != 0;
  for (int y = 0; y < parts.rows; ++y)
  {
    for (int x = 0; x < parts.cols; ++x)
    {
      if (marks(y, x) != 0 && parts(y, x) > reached)
      {
        cv::floodFill(parts, {x, y}, reached, nullptr, {}, {}, /*flags=*/8);
      }
    }
  }
  return parts == reached;
}

std::vector<float> ValuesAt(const cv::Mat1f& values, const std::vector<cv::Point>& pixels)
{
  std::vector<float> found(pixels.size());
  std::transform(pixels.begin(), pixels.end(), found.begin(), [&](cv::Point pixel) { return values(pixel); });
  return found;
}

std::vector<cv::Point> AtLeast(float level, const cv::Mat1f& values, const std::vector<cv::Point>& pixels)
{
  std::vector<cv::Point> kept;
  std::copy_if(pixels.begin(), pixels.end(), std::back_inserter(kept),
               [&](cv::Point pixel) { return values(pixel) >= level; });
  return kept;
}

std::vector<float> SampleOf(const cv::Mat1f& values, const cv::Mat1b& flags, int most)
{
  const auto stride =
      static_cast<int>(std::ceil(std::sqrt(std::max(cv::countNonZero(flags), 1) / static_cast<double>(most))));
  std::vector<float> sample;
  for (int y = 0; y < values.rows; y += stride)
  {
    for (int x = 0; x < values.cols; x += stride)
    {
      if (flags(y, x) != 0 && !std::isnan(values(y, x)))
      {
        sample.push_back(values(y, x));
      }
    }
  }
  return sample;
}

DarkBody::DarkBody(std::vector<float> values)
{
  std::sort(values.begin(), values.end());
  const auto quantileUpTo = [&](float cut, double share)
  {
    const auto count = std::upper_bound(values.begin(), values.end(), cut) - values.begin();
    return values[static_cast<std::size_t>(share * static_cast<double>(count))];
  };
  level = quantileUpTo(values.back(), 0.3);
  for (int round = 0; round < 4; ++round)
  {
    // This share of the lower half of a Gaussian lies more than one deviation down.
    spread = level - quantileUpTo(level, 0.317);
    level = quantileUpTo(level + 3 * spread, 0.5);
  }
}

} // namespace otb::sar
