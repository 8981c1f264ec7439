// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieceRules.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace otb::sar
{
namespace
{

/** The width of a glow that is a thin line, straight or bent. In a picture, a bent one is more often a crowd. */
std::optional<double> WidthOfLine(const Glow& glow, bool isPicture, const ShipScale& scale)
{
  const double bends = isPicture ? 1 : std::max(glow.winding / 2.3, 1.0);
  const double length = glow.length * bends;
  const double width = glow.width / bends;
  const bool isLine = length > scale.Choose(scale.Longest(), 100) && length > scale.Choose(9, 20) * width &&
                      glow.winding < (isPicture ? 4 : 5);
  return isLine ? std::optional(width) : std::nullopt;
}

/** Long enough to have a shape, and that of a hull. */
bool IsHullShaped(const Shape& shape, const ShipScale& scale)
{
  return shape.length >= 2 * shape.width && shape.width >= scale.Choose(8, 5) && shape.length >= scale.Choose(50, 10);
}

/** Whether a piece is a stretch of a breakwater, a bridge or a stripe, and not a ship that lies on one. */
bool IsPartOfLine(const Piece& piece, const Segmentation& segments, const ShipScale& scale)
{
  const Shape& shape = piece.shape;
  if (shape.IsThin() &&
      ((!piece.white && piece.level < 4) || shape.length > std::min(16 * shape.width, scale.Longest())))
  {
    return true;
  }
  const Glow& glow = segments.glows[piece.glow];
  const std::optional<double> lineWidth = WidthOfLine(glow, piece.white.has_value(), scale);
  if (!lineWidth || shape.area > 2 * *lineWidth * (shape.length + shape.width) ||
      (piece.energy > 0.4 * glow.energy && shape.length < scale.Longest()))
  {
    return false;
  }
  // Ships in line, at 22 dB or more, leave the line between them hardly any room.
  const bool isFilled = shape.area > 0.6 * shape.length * shape.width;
  if (IsHullShaped(shape, scale) && isFilled && shape.length < scale.Longest() && piece.base > 4 && piece.level > 12 &&
      !piece.white)
  {
    return false;
  }
  const bool isSolidHull = isFilled && IsHullShaped(shape, scale) && piece.base > 2.2F * glow.base;
  const auto isAlike = [&](const Piece& other) { return other.glow == piece.glow && other.peak > piece.peak / 2; };
  // A ship stands 10 dB above the line, as far as a picture has room for that.
  const float leastLevel =
      std::clamp(0.9F * piece.white.value_or(std::numeric_limits<float>::max()), 1.7F * glow.base, 3.16F * glow.base);
  return piece.level < leastLevel ||
         (!isSolidHull && std::count_if(segments.pieces.begin(), segments.pieces.end(), isAlike) >= 3);
}

/** Whether a hull has the proportions of a ship, at the least and at the most. */
bool IsSlender(const Measurement& hull, const ShipScale& scale)
{
  return hull.length >= std::max(3 * hull.width, scale.Choose(40, 10)) && hull.width <= scale.Choose(75, 150);
}

/** The share of open water among the pixels just around a piece's core. */
double WaterAround(const Piece& piece, const Chip& chip, const cv::Rect& around)
{
  cv::Mat1b core = cv::Mat1b::zeros(around.size());
  std::for_each(piece.core.begin(), piece.core.end(), [&](cv::Point pixel) { core(pixel - around.tl()) = 255; });
  const cv::Mat1b rim = Grown(core, {7, 7}) & ~Grown(core, {3, 3});
  return static_cast<double>(cv::countNonZero(
             rim & (chip.smooth(around) < std::max(chip.glowLevel, std::min(piece.level / 8, 2.2F))))) /
         std::max(cv::countNonZero(rim), 1);
}

/** What glows into the land must outshine it. What touches it must be a hull with water beside it too. */
bool IsCoast(const Piece& piece, const Measurement& hull, const Glow& glow, const Chip& chip, const ShipScale& scale)
{
  if (!glow.touchesLand)
  {
    return false;
  }
  const cv::Rect around = Padded(cv::boundingRect(piece.core), 24, chip.land.size());
  std::vector<float> land = SampleOf(chip.withLand(around), chip.land(around), 2000);
  const bool outshines = land.empty() || piece.level > (piece.white ? 1.5F : 1.8F) * Quantile(land, 0.9) ||
                         (piece.white && piece.peak > 0.8F * *piece.white);
  const cv::Mat1b shore = Grown(chip.land(around).clone(), {2, 2});
  const bool touches = std::any_of(piece.core.begin(), piece.core.end(),
                                   [&](cv::Point pixel) { return shore(pixel - around.tl()) != 0; });
  // In a picture, a hull runs into the white of the quay. Its measures then tell only a thin fringe from it.
  const bool isFine = !scale.IsCoarse();
  if (!outshines || piece.white)
  {
    return !outshines || (touches && (!IsHullShaped(piece.shape, scale) ||
                                      (isFine && hull.width < 4 * scale.PixelSide() && hull.length > 6 * hull.width)));
  }
  const double water = WaterAround(piece, chip, around);
  return water < 0.3 || ((touches || water < 0.6) && !IsSlender(hull, scale));
}

/** A picture is stretched until its ships are white. What is small or grey in it is a wave, a ghost or a buoy, unless
 * it is a point, or the pixels are so large that a boat would be no more. */
bool IsFaint(const Piece& piece, const Chip& chip, const ShipScale& scale)
{
  if (!piece.white || scale.IsCoarse())
  {
    return false;
  }
  const float white = *piece.white;
  double excess = 0;
  double inBrightest = 0;
  float top = 0;
  std::for_each(piece.core.begin(), piece.core.end(),
                [&](cv::Point pixel) { top = std::max(top, chip.contrast(pixel)); });
  for (const cv::Point pixel : piece.core)
  {
    const float value = chip.contrast(pixel);
    excess += value * value - 1;
    inBrightest += value > 0.9F * top ? value * value - 1 : 0;
  }
  const auto isWhite = [&](cv::Point pixel) { return chip.contrast(pixel) > 0.94F * white; };
  const bool isSpeck =
      piece.energy < 12 * white * white && std::count_if(piece.core.begin(), piece.core.end(), isWhite) < 4;
  const bool isPoint = inBrightest > 0.75 * excess;
  return !isPoint && (isSpeck || (piece.peak < 0.78F * white && piece.level < 6));
}

} // namespace

bool StandsByItself(const Piece& piece, const Chip& chip, const ShipScale& scale, int guard)
{
  // In deviations of the piece's mean. Swell and JPEG make the sea far less even than speckle, hence so many.
  constexpr double leastHeight = 15;
  const double excess = std::accumulate(piece.core.begin(), piece.core.end(), 0.0,
                                        [&](double sum, cv::Point pixel) { return sum + chip.contrast(pixel) - 1; });
  const double deviation =
      chip.deviation * std::sqrt(4 * M_PI * chip.sigma.x * chip.sigma.y * static_cast<double>(piece.core.size()));
  return excess > leastHeight * deviation &&
         (piece.white || (piece.shape.length > guard * scale.PixelSide() && piece.level > 3.16F));
}

Reason ReasonFor(const Piece& piece, const Measurement& hull, const Segmentation& segments, const Chip& chip,
                 const ShipScene& scene)
{
  const ShipScale& scale = scene.scale;
  // Where land may lie unseen, a ship must be brighter than land is, at 18 dB, and slender.
  const bool mayBeLand =
      scene.land->IsDoubtful(static_cast<Index>(hull.centroid.x), static_cast<Index>(hull.centroid.y)) &&
      (piece.level < std::min(8.0F, piece.white.value_or(8) * 0.9F) || !IsSlender(hull, scale));
  if (mayBeLand || IsCoast(piece, hull, segments.glows[piece.glow], chip, scale))
  {
    return Reason::Coast;
  }
  const bool isGreyStreak = piece.white && piece.peak < 0.86F * *piece.white &&
                            hull.length > std::max(15 * hull.width, scale.Choose(300, 70));
  const bool isBlock = piece.white && hull.width > scale.Choose(80, 18) && hull.length < 1.7 * hull.width;
  if (isGreyStreak || isBlock || IsPartOfLine(piece, segments, scale))
  {
    return Reason::Structure;
  }
  // A coarse pixel blurs a hull by more than the point spread accounts for.
  if (const double blur = 2 * std::max(scale.pixel.x, scale.pixel.y);
      hull.length > scale.Longest() + blur || hull.width > scale.Choose(150, 250) + blur)
  {
    return Reason::TooLarge;
  }
  if (!piece.white && IsPatch(piece.shape, piece.level, scale) && hull.length < 4 * hull.width &&
      hull.width > 4 * scale.PixelSide())
  {
    return Reason::TooLarge;
  }
  if (piece.isRest)
  {
    return Reason::Sidelobe;
  }
  return IsFaint(piece, chip, scale) ? Reason::Faint : Reason::None;
}

bool IsStripe(const Piece& piece, const Glow& glow, const Candidate& candidate, Axis range)
{
  const bool isLong = piece.shape.length > 3 * piece.shape.width;
  // Interference is seldom 17 dB above the sea.
  const bool isDash = candidate.IsShip() && isLong && piece.level < 7 && !piece.white;
  const cv::Point2d extent = isLong ? piece.shape.axis : cv::Point2d(glow.bounds.width, glow.bounds.height);
  const double slope = std::tan(20 * M_PI / 180);
  return (candidate.reason == Reason::Structure || isDash) && !glow.touchesLand &&
         (range == Axis::Columns ? std::abs(extent.y) < slope * std::abs(extent.x)
                                 : std::abs(extent.x) < slope * std::abs(extent.y));
}

} // namespace otb::sar
