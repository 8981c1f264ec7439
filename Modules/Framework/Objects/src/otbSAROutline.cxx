// SPDX-License-Identifier: Apache-2.0
#include "otbSAROutline.h"

#include "otbSARGeoreferencing.h"

namespace otb::sar
{
namespace
{

/** The end of a span's left or right side, on the line between two rows. */
struct End
{
  std::int32_t line;
  std::int32_t x;
  /** Twice the span's number, plus one for its right side. */
  std::uint32_t side;
  bool isTop;
};

/** For each side, the next one on its ring. A ring runs down the left sides and up the right ones. */
std::vector<std::uint32_t> LinksOf(const std::vector<Blob::Span>& spans)
{
  std::vector<End> ends;
  ends.reserve(4 * spans.size());
  for (std::uint32_t side = 0; side < 2 * spans.size(); ++side)
  {
    const auto& [row, first, last] = spans[side / 2];
    const std::int32_t x = side % 2 == 0 ? first : last + 1;
    ends.insert(ends.end(), {{row, x, side, /*isTop=*/true}, {row + 1, x, side, /*isTop=*/false}});
  }
  // Along a line, the ends pair up in order. At a corner the left side comes first, which joins the two pixels.
  std::sort(ends.begin(), ends.end(),
            [](const End& a, const End& b)
            { return std::tuple(a.line, a.x, a.side % 2) < std::tuple(b.line, b.x, b.side % 2); });
  std::vector<std::uint32_t> next(2 * spans.size());
  for (std::size_t index = 0; index < ends.size(); index += 2)
  {
    const bool leavesFirst = ends[index].isTop == (ends[index].side % 2 == 1);
    next[ends[index + (leavesFirst ? 0 : 1)].side] = ends[index + (leavesFirst ? 1 : 0)].side;
  }
  return next;
}

/** Leaves out a corner that would lie on a straight line. */
void Extend(std::vector<Point>& corners, Point corner)
{
  if (const std::size_t count = corners.size(); count >= 2)
  {
    const Point a = corners[count - 2];
    const Point b = corners[count - 1];
    if ((b.x - a.x) * (corner.y - b.y) == (b.y - a.y) * (corner.x - b.x))
    {
      corners.pop_back();
    }
  }
  corners.push_back(corner);
}

} // namespace

std::unique_ptr<OGRMultiPolygon> OutlineOf(const Blob& blob)
{
  std::vector<Blob::Span> spans = blob.Spans();
  std::sort(spans.begin(), spans.end());
  const std::vector<std::uint32_t> next = LinksOf(spans);
  const auto middleOf = [&](std::uint32_t side)
  {
    const auto& [row, first, last] = spans[side / 2];
    return Point{side % 2 == 0 ? first : last + 1.0, row + 0.5};
  };
  std::vector<bool> isTraced(next.size());
  std::vector<OGRGeometry*> rings;
  for (std::uint32_t start = 0; start < next.size(); ++start)
  {
    std::vector<Point> corners{middleOf(start)};
    for (std::uint32_t side = start; !isTraced[side]; side = next[side])
    {
      isTraced[side] = true;
      const Point from = middleOf(side);
      const Point to = middleOf(next[side]);
      if (const double line = from.y + (side % 2 == 0 ? 0.5 : -0.5); from.x != to.x)
      {
        Extend(corners, {from.x + std::copysign(0.5, to.x - from.x), line});
        Extend(corners, {to.x - std::copysign(0.5, to.x - from.x), line});
      }
      Extend(corners, to);
    }
    if (corners.size() > 1)
    {
      OGRLinearRing ring;
      std::for_each(corners.begin(), corners.end(), [&](Point corner) { ring.addPoint(corner.x, corner.y); });
      auto polygon = std::make_unique<OGRPolygon>();
      polygon->addRing(&ring);
      rings.push_back(polygon.release());
    }
  }
  // Outer rings are clockwise in these axes, and holes are not.
  std::array<const char*, 2> method{"METHOD=ONLY_CCW", nullptr};
  OGRGeometry* nested =
      OGRGeometryFactory::organizePolygons(rings.data(), static_cast<int>(rings.size()), nullptr, method.data());
  return std::unique_ptr<OGRMultiPolygon>(OGRGeometryFactory::forceToMultiPolygon(nested)->toMultiPolygon());
}

} // namespace otb::sar
