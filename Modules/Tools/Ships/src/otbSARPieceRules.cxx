// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieceRules.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace otb::sar
{
namespace
{

bool IsLine(const Glow& glow, const ShipScale& scale)
{
  return glow.length > scale.Choose(scale.Longest(), 100) && glow.length > scale.Choose(9, 20) * glow.width &&
         glow.winding < 4;
}

/** Long enough to have a shape, and that of a hull. */
bool IsHullShaped(const Shape& shape, const ShipScale& scale)
{
  return shape.length >= 2 * shape.width && shape.width >= scale.Choose(8, 5) && shape.length >= scale.Choose(50, 10);
}

/** Whether a piece is a stretch of a breakwater, a bridge or a stripe, and not a ship that lies on one. */
bool IsPartOfLine(const Piece& piece, const Segments& segments, const Chip& chip, const ShipScale& scale)
{
  const Shape& shape = piece.shape;
  if (shape.IsThin() &&
      ((!chip.ceiling && piece.level < 4) || shape.length > std::min(16 * shape.width, scale.Longest())))
  {
    return true;
  }
  const Glow& glow = segments.glows[piece.glow];
  if (!IsLine(glow, scale) || shape.width > 2 * glow.width ||
      (piece.energy > 0.4 * glow.energy && shape.length < scale.Longest()))
  {
    return false;
  }
  const bool isSolidHull = IsHullShaped(shape, scale) && piece.base > 2.2F * glow.base;
  const auto isAlike = [&](const Piece& other) { return other.glow == piece.glow && other.peak > piece.peak / 2; };
  // A ship stands 10 dB above the line, as far as a picture has room for that.
  const float leastLevel =
      std::clamp(0.9F * chip.ceiling.value_or(std::numeric_limits<float>::max()), 1.7F * glow.base, 3.16F * glow.base);
  return piece.level < leastLevel ||
         (!isSolidHull && std::count_if(segments.pieces.begin(), segments.pieces.end(), isAlike) >= 3);
}

/** What glows into the land must outshine it, and what touches it must have the shape of a hull too. */
bool IsCoast(const Piece& piece, const Glow& glow, const Chip& chip, const ShipScale& scale)
{
  if (!glow.touchesLand)
  {
    return false;
  }
  const cv::Rect around = Padded(cv::boundingRect(piece.core), 24, chip.land.size());
  std::vector<float> land = SampleOf(chip.withLand(around), chip.land(around), 2000);
  const bool outshines =
      land.empty() || piece.level > 1.5F * Quantile(land, 0.9) || (chip.ceiling && piece.peak > 0.8F * *chip.ceiling);
  const cv::Mat1b shore = Grown(chip.land(around).clone(), {2, 2});
  const bool touches = std::any_of(piece.core.begin(), piece.core.end(),
                                   [&](cv::Point pixel) { return shore(pixel - around.tl()) != 0; });
  return !outshines || (touches && !IsHullShaped(piece.shape, scale));
}

/** A picture is stretched until its ships are white. What is small or grey in it is a wave, a ghost or a buoy, unless
 * it is a point, or the pixels are so large that a boat would be no more. */
bool IsFaint(const Piece& piece, const Chip& chip, const ShipScale& scale)
{
  if (!chip.ceiling || (scale.knowsMetres && scale.PixelSide() >= 5))
  {
    return false;
  }
  const float white = *chip.ceiling;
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
  const bool isPoint = inBrightest > 0.75 * excess;
  return !isPoint && (piece.energy < 12 * white * white || (piece.peak < 0.78F * white && piece.level < 6));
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
  return excess > leastHeight * deviation && (chip.ceiling || piece.shape.length > guard * scale.PixelSide());
}

Reason ReasonFor(const Piece& piece, const Measurement& hull, const Segments& segments, const Chip& chip,
                 const ShipScene& scene)
{
  const ShipScale& scale = scene.scale;
  // An islet that is charted beside its place is as bright as land, under 18 dB, or is wider than a hull.
  const bool isIslet =
      scene.land->IsNearIslet(static_cast<Index>(hull.centroid.x), static_cast<Index>(hull.centroid.y)) &&
      (piece.level < 8 || hull.width > 80);
  if (isIslet || IsCoast(piece, segments.glows[piece.glow], chip, scale))
  {
    return Reason::Coast;
  }
  const bool isGreyStreak = chip.ceiling && piece.peak < 0.86F * *chip.ceiling &&
                            hull.length > std::max(15 * hull.width, scale.Choose(300, 70));
  const bool isBlock = chip.ceiling && hull.width > scale.Choose(80, 18) && hull.length < 1.7 * hull.width;
  if (isGreyStreak || isBlock || IsPartOfLine(piece, segments, chip, scale))
  {
    return Reason::Structure;
  }
  // A coarse pixel blurs a hull by more than the point spread accounts for.
  if (const double blur = 2 * std::max(scale.pixel.x, scale.pixel.y);
      hull.length > scale.Longest() + blur || hull.width > scale.Choose(150, 250) + blur)
  {
    return Reason::TooLarge;
  }
  return IsFaint(piece, chip, scale) ? Reason::Faint : Reason::None;
}

bool RunsAlong(Axis axis, const Piece& piece, const Glow& glow)
{
  const cv::Point2d extent =
      piece.shape.IsThin() ? piece.shape.axis : cv::Point2d(glow.bounds.width, glow.bounds.height);
  const double slope = std::tan(20 * M_PI / 180);
  return axis == Axis::Columns ? std::abs(extent.y) < slope * std::abs(extent.x)
                               : std::abs(extent.x) < slope * std::abs(extent.y);
}

} // namespace otb::sar
