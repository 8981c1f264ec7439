// SPDX-License-Identifier: Apache-2.0
#include "otbSARHills.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{
namespace
{

/** How many pixels thick a glow is at each of its pixels, without its faint rim. It starts a pixel before the bounds.
 */
cv::Mat1f ThicknessOf(const Chip& chip, const Glow& glow, const std::vector<cv::Point>& pixels)
{
  cv::Mat1b body = cv::Mat1b::zeros(glow.bounds.height + 2, glow.bounds.width + 2);
  // A patch of sea less than 10 dB up is no hull, and must not blur the ships on it.
  const float leastLevel = std::min(3.16F, chip.WhiteAt(pixels[0]).value_or(10) / 2);
  for (const cv::Point pixel : AtLeast(std::max(0.35F * glow.level, leastLevel), chip.smooth, pixels))
  {
    body(pixel - glow.bounds.tl() + cv::Point(1, 1)) = 1;
  }
  cv::Mat1f depth;
  cv::distanceTransform(body, depth, cv::DIST_L2, cv::DIST_MASK_3);
  return 2 * depth;
}

} // namespace

std::vector<std::vector<cv::Point>> Hills(const cv::Mat1f& height, std::vector<cv::Point> pixels)
{
  const cv::Rect bounds = cv::boundingRect(pixels);
  std::stable_sort(pixels.begin(), pixels.end(), [&](cv::Point a, cv::Point b) { return height(a) > height(b); });
  // Hills are numbered from 1 as they appear, so the lower number is the higher hill.
  cv::Mat1i labels = cv::Mat1i::zeros(bounds.height + 2, bounds.width + 2);
  const cv::Point origin = bounds.tl() - cv::Point(1, 1);
  std::vector<int> parents{0};
  std::vector<float> peaks{0};
  const auto rootOf = [&](int label)
  {
    while (parents[label] != label)
    {
      label = parents[label] = parents[parents[label]];
    }
    return label;
  };
  std::vector<int> around;
  for (const cv::Point pixel : pixels)
  {
    around.clear();
    int uphill = 0;
    float steepest = 0;
    for (int index = 0; index < 9; ++index)
    {
      const cv::Point neighbour = pixel + cv::Point(index % 3 - 1, index / 3 - 1);
      if (const int label = labels(neighbour - origin); label != 0)
      {
        around.push_back(rootOf(label));
        if (uphill == 0 || height(neighbour) > steepest)
        {
          uphill = label;
          steepest = height(neighbour);
        }
      }
    }
    if (around.empty())
    {
      uphill = around.emplace_back(parents.emplace_back(static_cast<int>(parents.size())));
      peaks.push_back(height(pixel));
    }
    labels(pixel - origin) = uphill;
    const int highest = *std::min_element(around.begin(), around.end());
    for (const int label : around)
    {
      parents[label] = height(pixel) >= peaks[label] / 2 ? highest : label;
    }
  }
  std::vector<std::vector<cv::Point>> hills(parents.size());
  std::for_each(pixels.begin(), pixels.end(),
                [&](cv::Point pixel) { hills[rootOf(labels(pixel - origin))].push_back(pixel); });
  hills.erase(std::remove_if(hills.begin(), hills.end(), [](const auto& hill) { return hill.empty(); }), hills.end());
  return hills;
}

std::vector<std::vector<cv::Point>> HillsOfGlow(const Chip& chip, const Glow& glow,
                                                const std::vector<cv::Point>& pixels, cv::Mat1f& height)
{
  constexpr double thicknessPerSigma = 14;
  const double leastThickness = 1.5 * thicknessPerSigma * std::min(chip.sigma.x, chip.sigma.y);
  const cv::Mat1f thickness = ThicknessOf(chip, glow, pixels);
  const double thickest = cv::norm(thickness, cv::NORM_INF);
  if (thickest < leastThickness)
  {
    return Hills(height, pixels);
  }
  const double sigma = std::min(thickest / thicknessPerSigma, 10.0);
  const cv::Rect area = Padded(glow.bounds, static_cast<int>(3 * sigma), height.size());
  const cv::Mat1f smoother =
      Smoothed(chip.contrast(area), {std::max(sigma, chip.sigma.x), std::max(sigma, chip.sigma.y)});
  std::for_each(pixels.begin(), pixels.end(), [&](cv::Point pixel) { height(pixel) = smoother(pixel - area.tl()); });
  std::vector<std::vector<cv::Point>> hills;
  for (std::vector<cv::Point>& wide : Hills(height, pixels))
  {
    const auto isThick = [&](cv::Point pixel)
    { return thickness(pixel - glow.bounds.tl() + cv::Point(1, 1)) >= 0.7 * leastThickness; };
    std::vector<float> values = ValuesAt(chip.smooth, wide);
    const float level = Quantile(values, 0.75);
    const bool holdsShips = level < DimmestWideHull && Quantile(values, 1) > 3.5F * level;
    if (std::any_of(wide.begin(), wide.end(), isThick) && !holdsShips)
    {
      hills.push_back(std::move(wide));
      continue;
    }
    // A crowd of small ships may hang on something thick or lie on it, and must keep its gaps.
    std::for_each(wide.begin(), wide.end(), [&](cv::Point pixel) { height(pixel) = chip.smooth(pixel); });
    const std::vector<std::vector<cv::Point>> narrow = Hills(height, wide);
    hills.insert(hills.end(), narrow.begin(), narrow.end());
  }
  return hills;
}

} // namespace otb::sar
