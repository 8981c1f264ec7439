// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieces.h"

#include "otbSARHills.h"
#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>
#include <utility>

namespace otb::sar
{
namespace
{

double SumOfSquares(const std::vector<float>& values)
{
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

float BaseOf(const cv::Mat1f& height, const std::vector<cv::Point>& pixels, const cv::Rect& bounds)
{
  const bool isWide = bounds.width > bounds.height;
  std::vector<float> ridge(isWide ? bounds.width : bounds.height);
  for (const cv::Point pixel : pixels)
  {
    float& top = ridge[isWide ? pixel.x - bounds.x : pixel.y - bounds.y];
    top = std::max(top, height(pixel));
  }
  return Quantile(ridge, 0.15);
}

/** `hill` has its highest pixel first. The clutter that it lies on goes to `rest`. */
Piece PieceOf(const std::vector<cv::Point>& hill, const cv::Mat1f& height, const Chip& chip, const ShipScale& scale,
              std::vector<cv::Point>& rest)
{
  // Clipping takes the top off a hull, but not off its sidelobes.
  const float coreShare = chip.WhiteAt(hill[0]) ? 0.5F : 0.35F;
  Piece piece;
  piece.core = piece.pixels = hill;
  float level = 0;
  for (int round = 0; round < 2; ++round)
  {
    std::vector<float> values = ValuesAt(height, piece.core);
    level = Quantile(values, 0.75);
    // The cross of a strong echo has more pixels than its hull, and would drag the level down.
    piece.core = AtLeast(coreShare * std::max(level, 0.3F * height(hill[0])), height, hill);
  }
  piece.Describe(chip, scale);
  // A ship may lie on a stripe, a wake, a bright patch or its own long sidelobes.
  const float top = height(hill[0]);
  const Shape& shape = piece.shape;
  const bool isPatch = IsPatch(shape, level, scale);
  piece.isOnClutter = (shape.IsThin() || shape.length > scale.Longest() || isPatch) && top > 2.5F * level;
  if (!piece.isOnClutter)
  {
    return piece;
  }
  piece.core = AtLeast(std::max(0.25F * top, 1.8F * level), height, hill);
  piece.Describe(chip, scale);
  const cv::Rect near = Padded(cv::boundingRect(piece.core), 3, height.size());
  piece.pixels.clear();
  std::partition_copy(hill.begin(), hill.end(), std::back_inserter(piece.pixels), std::back_inserter(rest),
                      [&](cv::Point pixel) { return near.contains(pixel); });
  return piece;
}

} // namespace

std::vector<cv::Point> Piece::Body() const
{
  const cv::Rect bounds = cv::boundingRect(core);
  const int margin = 4 + std::max(bounds.width, bounds.height) / 2;
  const cv::Rect near = bounds - cv::Point(margin, margin) + cv::Size(2 * margin, 2 * margin);
  std::vector<cv::Point> body;
  std::copy_if(pixels.begin(), pixels.end(), std::back_inserter(body),
               [&](cv::Point pixel) { return near.contains(pixel); });
  return body;
}

void Piece::Describe(const Chip& chip, const ShipScale& scale)
{
  shape = Shape(core, scale.pixel);
  std::vector<cv::Point> corners;
  cv::convexHull(core, corners);
  outline.resize(corners.size());
  std::transform(corners.begin(), corners.end(), outline.begin(),
                 [&](cv::Point corner) { return cv::Point2d(corner.x * scale.pixel.x, corner.y * scale.pixel.y); });
  const std::vector<float> heights = ValuesAt(chip.smooth, core);
  peak = *std::max_element(heights.begin(), heights.end());
  std::vector<float> values = ValuesAt(chip.contrast, core);
  white = chip.WhiteAt(core[0]);
  base = BaseOf(chip.smooth, core, cv::boundingRect(core));
  energy = SumOfSquares(values);
  level = Quantile(values, 0.75);
}

cv::Mat1b GlowsAround(const Chip& chip, const cv::Mat1b& seeds)
{
  return PartsThatTouch((chip.smooth > chip.glowLevel) | (seeds & Known(chip.smooth)), seeds);
}

Segmentation SplitGlows(const Chip& chip, const cv::Mat1b& glows, const ShipScale& scale)
{
  cv::Mat1i labels;
  std::vector<std::vector<cv::Point>> parts(cv::connectedComponents(glows, labels, 8, CV_32S, cv::CCL_WU) - 1);
  std::vector<cv::Point> all;
  cv::findNonZero(glows, all);
  std::for_each(all.begin(), all.end(), [&](cv::Point pixel) { parts[labels(pixel) - 1].push_back(pixel); });
  const cv::Mat1b shore = Grown(chip.land, {1, 1});
  cv::Mat1b inner;
  cv::erode(glows, inner, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
  cv::Mat1f height = chip.smooth.clone();
  Segmentation segments;
  for (const std::vector<cv::Point>& pixels : parts)
  {
    Glow& glow = segments.glows.emplace_back();
    glow.bounds = cv::boundingRect(pixels);
    const auto edge = static_cast<double>(
        std::count_if(pixels.begin(), pixels.end(), [&](cv::Point pixel) { return inner(pixel) == 0; }));
    glow.winding = edge / std::hypot(glow.bounds.width, glow.bounds.height);
    glow.length = std::hypot(glow.bounds.width * scale.pixel.x, glow.bounds.height * scale.pixel.y);
    glow.width = static_cast<double>(pixels.size()) * scale.pixel.x * scale.pixel.y / glow.length;
    std::vector<float> values = ValuesAt(chip.smooth, pixels);
    glow.energy = SumOfSquares(ValuesAt(chip.contrast, pixels));
    glow.level = Quantile(values, 0.75);
    glow.base = BaseOf(chip.smooth, pixels, glow.bounds);
    glow.touchesLand = std::any_of(pixels.begin(), pixels.end(), [&](cv::Point pixel) { return shore(pixel) != 0; });
    std::vector<std::vector<cv::Point>> hills = HillsOfGlow(chip, glow, pixels, height);
    const std::size_t ownHills = hills.size();
    for (std::size_t index = 0; index < hills.size(); ++index)
    {
      std::vector<cv::Point> rest;
      Piece& piece = segments.pieces.emplace_back(PieceOf(std::exchange(hills[index], {}), height, chip, scale, rest));
      piece.glow = segments.glows.size() - 1;
      piece.isRest = index >= ownHills;
      if (!rest.empty())
      {
        const std::vector<std::vector<cv::Point>> more = Hills(height, rest);
        hills.insert(hills.end(), more.begin(), more.end());
      }
    }
  }
  return segments;
}

} // namespace otb::sar
