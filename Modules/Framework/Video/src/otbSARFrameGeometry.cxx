// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameGeometry.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{

std::array<cv::Point2d, 4> CornersOf(cv::Size size)
{
  const cv::Point2d last(size.width - 1, size.height - 1);
  return {{{0, 0}, {last.x, 0}, last, {0, last.y}}};
}

float MedianOf(const cv::Mat1f& values)
{
  std::vector<float> sample = SampleOf(values, Known(values), 4000);
  return sample.empty() ? LeftOut : Quantile(sample, 0.5);
}

cv::Mat1f LocalMeans(const cv::Mat1f& frame, int step, double sigma, double leastShare)
{
  const cv::Size size = frame.size() / step;
  const auto meansOf = [&](const cv::Mat1f& values)
  {
    cv::Mat1f means;
    cv::resize(values(cv::Rect({}, size * step)), means, size, 0, 0, cv::INTER_AREA);
    cv::GaussianBlur(means, means, {}, sigma);
    return means;
  };
  if (cv::checkRange(frame))
  {
    return meansOf(frame);
  }
  const cv::Mat1b unknown = ~Known(frame);
  const cv::Mat1f shares = meansOf(cv::Mat1f(frame.size(), 1).setTo(0, unknown));
  cv::Mat1f means = meansOf(frame.clone().setTo(0, unknown)) / shares;
  return means.setTo(LeftOut, shares < leastShare);
}

cv::Mat1f LogAmplitudes(const cv::Mat1f& frame, int step, double sigma)
{
  // Noise in the dark would have too wide a logarithm.
  constexpr float floor = 0.03F;
  cv::Mat1f values = LocalMeans(frame, step, sigma, 0.5);
  std::vector<float> echoes = SampleOf(values, values > 0, 4000);
  if (echoes.empty())
  {
    return {values.size(), LeftOut};
  }
  const cv::Mat1b unknown = ~Known(values);
  values.convertTo(values, CV_32F, 1.0 / Quantile(echoes, 0.5), floor);
  cv::log(values, values);
  return values.setTo(LeftOut, unknown);
}

cv::Mat1f Resampled(const cv::Mat1f& source, const Affine& toSource, cv::Size size, int interpolation)
{
  if (toSource == Affine::eye() && size == source.size())
  {
    return source.clone();
  }
  const cv::Matx23d map = toSource.get_minor<2, 3>(0, 0);
  cv::Mat1f result;
  cv::warpAffine(source, result, map, size, interpolation | cv::WARP_INVERSE_MAP, cv::BORDER_REPLICATE);
  const cv::Rect2d extent(-0.5, -0.5, source.cols, source.rows);
  for (int y = 0; y < size.height; ++y)
  {
    // What lies inside is one run of each row.
    const auto isOutside = [&](int x) { return !extent.contains(Mapped(toSource, cv::Point2d(x, y))); };
    int left = 0;
    for (; left < size.width && isOutside(left); ++left)
    {
      result(y, left) = LeftOut;
    }
    for (int x = size.width - 1; x > left && isOutside(x); --x)
    {
      result(y, x) = LeftOut;
    }
  }
  return result;
}

} // namespace otb::sar
