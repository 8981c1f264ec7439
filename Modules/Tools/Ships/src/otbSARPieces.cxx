// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieces.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>
#include <utility>

namespace otb::sar
{
namespace
{

std::vector<float> ValuesAt(const cv::Mat1f& values, const std::vector<cv::Point>& pixels)
{
  std::vector<float> found(pixels.size());
  std::transform(pixels.begin(), pixels.end(), found.begin(), [&](cv::Point pixel) { return values(pixel); });
  return found;
}

double SumOfSquares(const std::vector<float>& values)
{
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

std::vector<cv::Point> AtLeast(float level, const cv::Mat1f& values, const std::vector<cv::Point>& pixels)
{
  std::vector<cv::Point> kept;
  std::copy_if(pixels.begin(), pixels.end(), std::back_inserter(kept),
               [&](cv::Point pixel) { return values(pixel) >= level; });
  return kept;
}

/** Floods from the top down. A hill stays apart if the saddle to a higher one is under half its own height. */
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

/** As Hills, on the chip's smoothed contrast. The speckle of a wide hull would make many, so what is thick is smoothed
 * more. `height` gets the values that each hill was found on. */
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

Segments SplitGlows(const Chip& chip, const cv::Mat1b& glows, const ShipScale& scale)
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
  Segments segments;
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
