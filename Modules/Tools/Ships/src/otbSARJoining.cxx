// SPDX-License-Identifier: Apache-2.0
#include "otbSARPieces.h"

#include "otbSARQuantile.h"

namespace otb::sar
{
namespace
{

template <class T>
std::vector<T> Both(std::vector<T> first, const std::vector<T>& second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/** Whether the two are as long as the ships beside them already, and would be longer together. In a crowd, the gap
 * between two ships is no wider than a gap in one. */
bool AreNeighbours(const Piece& strong, const Piece& weak, const Shape& joined, const std::vector<Piece>& pieces)
{
  std::vector<double> lengths;
  for (const Piece& other : pieces)
  {
    const cv::Point2d offset = other.shape.centre - joined.centre;
    if (&other != &strong && &other != &weak && other.energy > 0.3 * strong.energy && other.peak > strong.peak / 2 &&
        cv::norm(offset) < 2 * joined.length && std::abs(offset.cross(joined.axis)) > joined.width)
    {
      lengths.push_back(other.shape.length);
    }
  }
  const double typical = lengths.size() >= 2 ? Quantile(lengths, 0.5) : 0;
  return typical > 0 && weak.shape.length > typical / 2 && joined.length > 1.3 * typical;
}

bool BelongTogether(const Piece& strong, const Piece& weak, const std::vector<Piece>& pieces, const ShipScale& scale,
                    std::optional<Index> merge)
{
  const Shape& a = strong.shape;
  const Shape& b = weak.shape;
  const double pixel = scale.PixelSide();
  const double widestGap = pixel + (merge ? static_cast<double>(*merge) * pixel
                                          : std::max({a.length / 4, a.width / 2, scale.IsCoarse() ? 20.0 : 0.0}));
  if (cv::norm(a.centre - b.centre) > a.length + b.length + widestGap ||
      GapBetween(strong.outline, weak.outline) > widestGap)
  {
    return false;
  }
  if (merge)
  {
    return true;
  }
  if (std::min(weak.peak, strong.peak) <
      (strong.isOnClutter || weak.isOnClutter ? 0.5F : 0.25F) * std::max(weak.peak, strong.peak))
  {
    return false;
  }
  // A small boat alongside hardly changes the moments of a large ship.
  if (const cv::Point2d offset = b.centre - a.centre; a.length > 3 * a.width &&
                                                      std::abs(offset.dot(a.axis)) < a.length / 2 &&
                                                      std::abs(offset.cross(a.axis)) > 0.6 * a.width + pixel)
  {
    return false;
  }
  const Shape joined(Both(strong.core, weak.core), scale.pixel);
  // Two whole hulls in line.
  if (std::min(a.length / a.width, b.length / b.width) > 3 && joined.length > 7 * joined.width)
  {
    return false;
  }
  return joined.width <= 1.35 * std::max(a.width, b.width) + pixel && joined.length <= 9 * joined.width &&
         joined.length <= scale.Longest() && joined.area >= joined.length * joined.width / 2 &&
         !AreNeighbours(strong, weak, joined, pieces);
}

} // namespace

void JoinPieces(const Chip& chip, const ShipScale& scale, std::optional<Index> merge, std::vector<Piece>& pieces)
{
  const auto isStronger = [](const Piece& a, const Piece& b) { return a.energy > b.energy; };
  std::stable_sort(pieces.begin(), pieces.end(), isStronger);
  for (auto strong = pieces.begin(); strong != pieces.end();)
  {
    const auto weak =
        std::find_if(strong + 1, pieces.end(),
                     [&](const Piece& other) { return BelongTogether(*strong, other, pieces, scale, merge); });
    if (weak == pieces.end())
    {
      ++strong;
      continue;
    }
    for (const auto part : {&Piece::pixels, &Piece::core})
    {
      (*strong).*part = Both(std::move((*strong).*part), (*weak).*part);
    }
    strong->isRest = strong->isRest && weak->isRest;
    strong->Describe(chip, scale);
    pieces.erase(weak);
  }
  std::stable_sort(pieces.begin(), pieces.end(), isStronger);
}

} // namespace otb::sar
