// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieces.h"

#include "otbSARQuantile.h"
#include "otbSARUpright.h"

namespace otb::sar
{
namespace
{

/** One of several hulls side by side, in the rows of an upright piece. */
struct Lane
{
  /** The row of the valley after it. */
  int end = std::numeric_limits<int>::max();
  float power = 0;
};

/** For each row, the power that half of the middle columns have. A sidelobe or a deckhouse does not move it. */
std::vector<float> ProfileAcross(const cv::Mat1f& power, int columns)
{
  const int margin = std::max(power.cols - columns, 0) / 2;
  std::vector<float> profile(power.rows);
  for (int row = 0; row < power.rows; ++row)
  {
    std::vector<float> powers(power[row] + margin, power[row] + power.cols - margin);
    profile[row] = Quantile(powers, 0.5);
  }
  return profile;
}

// In power: 4 dB, and 11 dB. The first sidelobe of a sinc is 13 dB down.
constexpr float ValleyDepth = 0.4F;
constexpr float DimmestLane = 0.08F;

/** The ridges between valleys that lie 4 dB under both. A ridge is 7 dB above the sea. */
std::vector<Lane> LanesIn(const std::vector<float>& profile)
{
  const float leastRidge = std::max(DimmestLane * *std::max_element(profile.begin(), profile.end()), 4.0F);
  std::vector<Lane> lanes(1);
  int lowest = 0;
  for (int row = 0; row < static_cast<int>(profile.size()); ++row)
  {
    const float power = profile[row];
    if (const float lower = std::min(lanes.back().power, power);
        lower > leastRidge && profile[lowest] < ValleyDepth * lower)
    {
      lanes.back().end = lowest;
      lanes.emplace_back();
    }
    lanes.back().power = std::max(lanes.back().power, power);
    lowest = power == lanes.back().power || power < profile[lowest] ? row : lowest;
  }
  return lanes;
}

/** The rows from the outer flank of the first lane to that of the last. */
Index BreadthOf(const std::vector<Lane>& lanes, const std::vector<float>& profile)
{
  const auto reaches = [](const Lane& lane)
  { return [&lane](float power) { return power > ValleyDepth * lane.power; }; };
  return std::find_if(profile.rbegin(), profile.rend(), reaches(lanes.back())).base() -
         std::find_if(profile.begin(), profile.end(), reaches(lanes.front()));
}

/** Empty unless the piece is hulls side by side, which are this long and lie along the rows. */
std::vector<Piece> HullsOf(const Piece& piece, const Upright& upright, double length, const Chip& chip,
                           const ShipScale& scale)
{
  const std::vector<float> profile = ProfileAcross(upright.power, cvRound(length / upright.step));
  const std::vector<Lane> lanes = LanesIn(profile);
  // One hull may show its two sides alone, but its beam is under a third of its length.
  if (lanes.size() < 2 ||
      static_cast<double>(BreadthOf(lanes, profile)) * upright.step - scale.PixelSide() < length / 3)
  {
    return {};
  }
  std::vector<Piece> hulls(lanes.size());
  for (const cv::Point pixel : piece.pixels)
  {
    const cv::Point2d offset = cv::Point2d(pixel.x * scale.pixel.x, pixel.y * scale.pixel.y) - piece.shape.centre;
    const double row = upright.axis.cross(offset) / upright.step + (upright.power.rows - 1) / 2.0;
    const auto lane = std::find_if(lanes.begin(), lanes.end(), [&](const Lane& each) { return row <= each.end; });
    Piece& hull = hulls[lane - lanes.begin()];
    hull.pixels.push_back(pixel);
    if (chip.smooth(pixel) > 0.45F * std::sqrt(lane->power))
    {
      hull.core.push_back(pixel);
    }
  }
  for (Piece& hull : hulls)
  {
    if (hull.core.empty())
    {
      return {};
    }
    hull.glow = piece.glow;
    hull.isAbreast = true;
    hull.Describe(chip, scale);
    if (hull.shape.length < 1.5 * hull.shape.width)
    {
      return {};
    }
  }
  return hulls;
}

std::vector<Piece> HullsOf(const Piece& piece, const Chip& chip, const ShipScale& scale)
{
  // Clipping fills the valleys between the ships of a picture, and leaves those in a hull.
  if (piece.white || piece.isOnClutter || piece.isRest || piece.shape.length < 6 * scale.PixelSide())
  {
    return {};
  }
  const std::vector<cv::Point> body = piece.Body();
  const Shape whole(AtLeast(0.2F * std::min(piece.level, piece.peak), chip.smooth, body), scale.pixel);
  if (whole.length > 3.5 * whole.width)
  {
    return {};
  }
  Upright upright(piece, body, chip, scale.pixel);
  const auto length = [&]
  { return std::abs(upright.axis.dot(piece.shape.axis)) > M_SQRT1_2 ? piece.shape.length : piece.shape.width; };
  std::vector<Piece> hulls = HullsOf(piece, upright, length(), chip, scale);
  if (!hulls.empty() || !scale.knowsMetres)
  {
    return hulls;
  }
  // A raft may be wider than its ships are long. The hatches of one ship look the same, but are under 80 m.
  upright.TurnAcross();
  return length() > 80 + 2 * scale.PixelSide() ? HullsOf(piece, upright, length(), chip, scale) : hulls;
}

} // namespace

void SplitAbreast(const Chip& chip, const ShipScale& scale, std::vector<Piece>& pieces)
{
  std::vector<Piece> split;
  for (Piece& piece : pieces)
  {
    std::vector<Piece> hulls = HullsOf(piece, chip, scale);
    if (hulls.empty())
    {
      split.push_back(std::move(piece));
    }
    std::move(hulls.begin(), hulls.end(), std::back_inserter(split));
  }
  pieces = std::move(split);
}

} // namespace otb::sar
