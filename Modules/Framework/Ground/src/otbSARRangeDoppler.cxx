// SPDX-License-Identifier: Apache-2.0
#include "otbSARRangeDoppler.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr int MostSteps = 30;

/** Unit vectors at right angles: along the track, and across it towards the ground and towards the side looked at. */
struct TrackFrame
{
  Vector3 ahead;
  Vector3 aside;
  Vector3 down;

  TrackFrame(const StateVector& radar, bool looksRight)
    : ahead(radar.velocity / radar.velocity.GetNorm()), aside(itk::CrossProduct(ahead, radar.position))
  {
    aside /= aside.GetNorm();
    down = itk::CrossProduct(ahead, aside);
    aside *= looksRight ? 1 : -1;
  }
};

/** The range and its rate leave a circle around the track. It is cut with a sphere whose radius is then corrected. */
Point Intersection(const Observation& seen, bool looksRight, double height)
{
  const TrackFrame frame(seen.radar, looksRight);
  const double ahead = -seen.range * seen.rangeRate / seen.radar.velocity.GetNorm();
  const Vector3 centre = seen.radar.position + frame.ahead * ahead;
  const double circle = std::sqrt(seen.range * seen.range - ahead * ahead);
  double radius = centre.GetNorm() - PlaceOf(centre).height + height;
  for (int step = 0; step < MostSteps; ++step)
  {
    const double drop = (radius * radius - centre.GetSquaredNorm() - circle * circle) / (2 * (centre * frame.down));
    const Place place = PlaceOf(centre + frame.down * drop + frame.aside * std::sqrt(circle * circle - drop * drop));
    if (!(std::abs(place.height - height) > 1e-4))
    {
      return place.lonLat;
    }
    radius += height - place.height;
  }
  return Nowhere;
}

/** By how many metres a position misses an observation, in range and along the track. */
Point Miss(const Observation& seen, bool looksRight, const Vector3& position)
{
  const TrackFrame frame(seen.radar, looksRight);
  const Vector3 sight = position - seen.radar.position;
  const double range = sight.GetNorm();
  const double unfolded =
      sight * frame.aside >= 0 ? range : 2 * std::hypot(sight * frame.down, sight * frame.ahead) - range;
  return {unfolded - seen.range, sight * frame.ahead + seen.range * seen.rangeRate / seen.radar.velocity.GetNorm()};
}

template <class TMiss>
Point NewtonRoot(const TMiss& miss)
{
  Point pixel;
  for (int step = 0; step < MostSteps; ++step)
  {
    const Point here = miss(pixel);
    const Point right = miss({pixel.x + 1, pixel.y});
    const Point below = miss({pixel.x, pixel.y + 1});
    const Point byX{right.x - here.x, right.y - here.y};
    const Point byY{below.x - here.x, below.y - here.y};
    const double determinant = byX.x * byY.y - byY.x * byX.y;
    const Point move{(here.x * byY.y - here.y * byY.x) / determinant, (here.y * byX.x - here.x * byX.y) / determinant};
    pixel = {pixel.x - move.x, pixel.y - move.y};
    if (!(std::hypot(move.x, move.y) > 1e-3))
    {
      return pixel;
    }
  }
  return Nowhere;
}

/** The item at whose time the interval around `time` ends. There must be two. */
template <class TItem>
auto EndOfInterval(const std::vector<TItem>& items, double time)
{
  return std::partition_point(items.begin() + 1, items.end() - 1,
                              [time](const TItem& item) { return item.time < time; });
}

/** The time is in two parts, since their sum would round to a millimetre of track. */
StateVector StateAt(const std::vector<StateVector>& orbit, double start, double elapsed)
{
  const auto next = EndOfInterval(orbit, start + elapsed);
  const StateVector& from = next[-1];
  const double span = next->time - from.time;
  const double share = (start - from.time + elapsed) / span;
  const double s = std::clamp(share, 0.0, 1.0);
  const Vector3 mean = (next->position - from.position) / span;
  const Vector3 square = mean * 3 - from.velocity * 2 - next->velocity;
  const Vector3 cube = from.velocity + next->velocity - mean * 2;
  const Vector3 velocity = from.velocity + (square * 2 + cube * (3 * s)) * s;
  return {start + elapsed,
          from.position + ((from.velocity + (square + cube * s) * s) * s + velocity * (share - s)) * span, velocity};
}

double SlantRange(const ZeroDopplerGrid& grid, double column, double time)
{
  if (grid.groundToSlant.empty())
  {
    return grid.nearRange + column * grid.columnSpacing;
  }
  const auto rangeBy = [&](const ZeroDopplerGrid::RangePolynomial& polynomial)
  {
    const auto at = [&](double x)
    { return Polynomial(polynomial.coefficients, x * grid.columnSpacing - polynomial.origin); };
    const double inside = std::clamp(column, 0.0, grid.columns);
    return column == inside ? at(column) : at(inside) + (column - inside) * (at(inside + 1) - at(inside));
  };
  if (grid.groundToSlant.size() == 1)
  {
    return rangeBy(grid.groundToSlant[0]);
  }
  const auto next = EndOfInterval(grid.groundToSlant, time);
  const double share = std::clamp((time - next[-1].time) / (next->time - next[-1].time), 0.0, 1.0);
  return (1 - share) * rangeBy(next[-1]) + share * rangeBy(*next);
}

template <class TItem>
bool AreInOrder(const std::vector<TItem>& items)
{
  return std::adjacent_find(items.begin(), items.end(),
                            [](const TItem& a, const TItem& b) { return !(a.time < b.time); }) == items.end();
}

} // namespace

SensorGeometry RangeDopplerGeometry(const std::function<Observation(Point pixel)>& observe, bool looksRight,
                                    std::function<double(Point pixel)> terrain)
{
  const auto toLonLat = [=](Point pixel, double height) { return Intersection(observe(pixel), looksRight, height); };
  const auto toPixel = [=](Point lonLat, double height)
  {
    const Vector3 position = EarthCentred({lonLat, height});
    return NewtonRoot([&](Point pixel) { return Miss(observe(pixel), looksRight, position); });
  };
  return {"its orbit", toLonLat, toPixel, std::move(terrain)};
}

bool ZeroDopplerGrid::IsComplete() const
{
  return orbit.size() >= 2 && AreInOrder(orbit) && AreInOrder(groundToSlant) && std::isnormal(rowInterval) &&
         std::isnormal(columnSpacing) && columns >= 0;
}

Observation ZeroDopplerGrid::Observe(Point pixel) const
{
  const StateVector radar = StateAt(orbit, firstTime, (pixel.y - 0.5) * rowInterval);
  return {radar, SlantRange(*this, pixel.x - 0.5, radar.time)};
}

SensorGeometry ZeroDopplerGrid::Geometry(std::function<double(Point pixel)> terrain) const
{
  return RangeDopplerGeometry([grid = std::make_shared<ZeroDopplerGrid>(*this)](Point pixel)
                              { return grid->Observe(pixel); },
                              looksRight, std::move(terrain));
}

double Polynomial(const std::vector<double>& coefficients, double x)
{
  return std::accumulate(coefficients.rbegin(), coefficients.rend(), 0.0,
                         [x](double sum, double coefficient) { return sum * x + coefficient; });
}

} // namespace otb::sar
