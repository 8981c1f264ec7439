// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieces.h"

#include "otbSARQuantile.h"
#include "otbSARUpright.h"

namespace otb::sar
{
namespace
{

/** For each row, the power that half of the piece's length has. A sidelobe or a deckhouse does not move it. */
std::vector<float> ProfileAcross(const Upright& upright, int columns)
{
  const cv::Mat1f& power = upright.power;
  const int margin = std::max(power.cols - columns, 0) / 2;
  std::vector<float> profile(power.rows);
  for (int row = 0; row < power.rows; ++row)
  {
    std::vector<float> powers(power[row] + margin, power[row] + power.cols - margin);
    profile[row] = Quantile(powers, 0.5);
  }
  return profile;
}

/** The rows of the valleys that lie 4 dB under the ridges on both sides. A ridge is within 7 dB of the highest. */
std::vector<int> ValleysIn(const std::vector<float>& profile)
{
  constexpr float depth = 0.4F;
  const float leastRidge = *std::max_element(profile.begin(), profile.end()) / 5;
  std::vector<int> valleys;
  float ridge = 0;
  int lowest = 0;
  for (int row = 0; row < static_cast<int>(profile.size()); ++row)
  {
    const float power = profile[row];
    const bool crosses = std::min(ridge, power) > leastRidge && profile[lowest] < depth * std::min(ridge, power);
    if (crosses)
    {
      valleys.push_back(lowest);
    }
    ridge = crosses ? power : std::max(ridge, power);
    lowest = power == ridge || power < profile[lowest] ? row : lowest;
  }
  return valleys;
}

/** Empty unless the piece is hulls side by side. */
std::vector<Piece> LanesOf(const Piece& piece, const Chip& chip, const ShipScale& scale)
{
  const Shape& shape = piece.shape;
  const double pixel = scale.PixelSide();
  // One hull is slender. In a picture or with fine pixels it may show its two sides alone, so lanes are narrow too.
  constexpr double widestLane = 8;
  if (piece.white || piece.isOnClutter || piece.isRest || shape.length > 4 * shape.width || shape.length < 10 * pixel ||
      shape.width < std::max(scale.Choose(40, 0), 5 * pixel))
  {
    return {};
  }
  const Upright upright(piece, piece.Body(), chip, scale.pixel);
  const double length = std::abs(upright.axis.dot(shape.axis)) > M_SQRT1_2 ? shape.length : shape.width;
  const std::vector<int> valleys = ValleysIn(ProfileAcross(upright, cvRound(length / upright.step)));
  if (valleys.empty())
  {
    return {};
  }
  std::vector<Piece> lanes(valleys.size() + 1);
  for (const auto part : {&Piece::pixels, &Piece::core})
  {
    for (const cv::Point each : piece.*part)
    {
      const cv::Point2d offset = cv::Point2d(each.x * scale.pixel.x, each.y * scale.pixel.y) - shape.centre;
      const double row = upright.axis.cross(offset) / upright.step + (upright.power.rows - 1) / 2.0;
      (lanes[std::lower_bound(valleys.begin(), valleys.end(), row) - valleys.begin()].*part).push_back(each);
    }
  }
  for (Piece& lane : lanes)
  {
    if (lane.core.empty())
    {
      return {};
    }
    lane.glow = piece.glow;
    lane.Describe(chip, scale);
    if (lane.shape.length < 2.5 * lane.shape.width || lane.shape.IsThin() || lane.shape.width > widestLane * pixel ||
        lane.energy < 0.1 * piece.energy)
    {
      return {};
    }
  }
  return lanes;
}

} // namespace

void SplitAbreast(const Chip& chip, const ShipScale& scale, std::vector<Piece>& pieces)
{
  std::vector<Piece> split;
  for (Piece& piece : pieces)
  {
    std::vector<Piece> lanes = LanesOf(piece, chip, scale);
    if (lanes.empty())
    {
      split.push_back(std::move(piece));
    }
    std::move(lanes.begin(), lanes.end(), std::back_inserter(split));
  }
  pieces = std::move(split);
}

} // namespace otb::sar
