// SPDX-License-Identifier: Apache-2.0
#include "otbSARMeasurement.h"

#include "otbSARError.h"

#include <cmath>
#include <limits>

namespace otb::sar
{
namespace
{

double Dot(Point a, Point b)
{
  return a.x * b.x + a.y * b.y;
}

/** A unit vector on the ground. A blob that has no direction, such as one pixel, takes that of the image's columns. */
Point PrincipalAxis(const std::array<double, 3>& covariance, const GroundModel::Axes& axes)
{
  const auto onGround = [&](double Point::*a, double Point::*b)
  {
    const auto& [column, row] = axes;
    return covariance[0] * column.*a * column.*b + covariance[1] * (column.*a * row.*b + row.*a * column.*b) +
           covariance[2] * row.*a * row.*b;
  };
  const double east = onGround(&Point::x, &Point::x);
  const double mixed = onGround(&Point::x, &Point::y);
  const double north = onGround(&Point::y, &Point::y);
  const bool isRound = std::hypot(east - north, 2 * mixed) <= 0.02 * (east + north);
  const double angle = isRound ? std::atan2(axes.row.y, axes.row.x) : std::atan2(2 * mixed, east - north) / 2;
  return {std::cos(angle), std::sin(angle)};
}

/** How far a blob reaches from its centroid along a direction on the ground. */
struct Extent
{
  Point direction;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  double Size() const
  {
    return high - low;
  }
};

Extent ExtentAlong(Point direction, const Blob& blob, const Blob::Moments& moments, const GroundModel::Axes& axes)
{
  const Point perPixel{Dot(direction, axes.column), Dot(direction, axes.row)};
  // To the edge of the ellipse inside a pixel. To its corner would overstate a slanted object.
  const double halfPixel = std::hypot(perPixel.x, perPixel.y) / 2;
  Extent extent{direction};
  for (const Blob::Pixel& pixel : blob.Outline())
  {
    const double position = Dot(perPixel, {static_cast<double>(pixel[0]) - moments.centroid[0],
                                           static_cast<double>(pixel[1]) - moments.centroid[1]});
    extent.low = std::min(extent.low, position - halfPixel);
    extent.high = std::max(extent.high, position + halfPixel);
  }
  return extent;
}

GroundModel::Axes CheckedAxesAt(Point pixel, const GroundModel& ground)
{
  const GroundModel::Axes axes = ground.AxesAt(pixel);
  if (!std::isnormal(axes.Area()))
  {
    throw Error("The georeferencing gives no place on Earth for column ", std::lround(pixel.x - 0.5), ", row ",
                std::lround(pixel.y - 0.5), ". Mend it, or remove it with gdal_edit.py.");
  }
  return axes;
}

Measurement BoxOf(Point centroid, Extent along, Extent across, const GroundModel::Axes& axes)
{
  Measurement result;
  result.centroid = centroid;
  if (across.Size() > along.Size() * (1 + 1e-4))
  {
    std::swap(along, across);
  }
  result.length = std::max(along.Size(), across.Size());
  result.width = std::min(along.Size(), across.Size());
  // Rounding first keeps a heading a hair west of north from reading 180.
  const double degrees = std::atan2(along.direction.x, along.direction.y) * 180 / M_PI;
  result.heading = std::fmod(std::round(degrees * 100) + 36000, 18000) / 100;

  const auto corner = [&](double a, double b)
  {
    const Point offset =
        axes.InPixels({a * along.direction.x + b * across.direction.x, a * along.direction.y + b * across.direction.y});
    return Point{centroid.x + offset.x, centroid.y + offset.y};
  };
  result.corners = {corner(along.low, across.low), corner(along.high, across.low), corner(along.high, across.high),
                    corner(along.low, across.high)};
  return result;
}

} // namespace

Measurement Measure(const Blob& blob, const GroundModel& ground)
{
  const Blob::Moments moments = blob.GetMoments();
  const Point centroid{moments.centroid[0] + 0.5, moments.centroid[1] + 0.5};
  const GroundModel::Axes axes = CheckedAxesAt(centroid, ground);
  const Point axis = PrincipalAxis(moments.covariance, axes);
  return BoxOf(centroid, ExtentAlong(axis, blob, moments, axes), ExtentAlong({-axis.y, axis.x}, blob, moments, axes),
               axes);
}

Measurement BoxAround(Point centre, Point direction, double length, double width, const GroundModel& ground)
{
  const GroundModel::Axes axes = CheckedAxesAt(centre, ground);
  const double angle = std::atan2(direction.x * axes.column.y + direction.y * axes.row.y,
                                  direction.x * axes.column.x + direction.y * axes.row.x);
  const Point axis{std::cos(angle), std::sin(angle)};
  return BoxOf(centre, {axis, -length / 2, length / 2}, {{-axis.y, axis.x}, -width / 2, width / 2}, axes);
}

std::shared_ptr<OGRGeometry> PolygonOf(const std::vector<Point>& corners)
{
  OGRMultiPoint points;
  std::for_each(corners.begin(), corners.end(),
                [&](Point corner) { points.addGeometryDirectly(new OGRPoint(corner.x, corner.y)); });
  return std::shared_ptr<OGRGeometry>(points.ConvexHull());
}

} // namespace otb::sar
