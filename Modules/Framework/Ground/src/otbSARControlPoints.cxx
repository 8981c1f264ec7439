// SPDX-License-Identifier: Apache-2.0
//
// The plan: on a plane that touches the scene, a control point lies at a smooth function of its pixel, plus its height
// times a lean, which points down range and is 1 / tan(incidence) long. Least squares give the lean. With it the points
// are lowered to height 0, and a spline joins them there.
#include "otbSAREarth.h"
#include "otbSARError.h"
#include "otbSARGeometries.h"

#include <gdal_alg.h>
#include <vnl/algo/vnl_svd.h>

#include <cmath>
#include <map>
#include <set>

namespace otb::sar
{
namespace
{

// In metres. Heights that differ by less move a point by about as little.
constexpr double LeastRelief = 20;

/** Solving a spline takes time cubic in its points, so of a dense grid it gets one for each of these cells a side. */
constexpr int SplineCells = 36;

std::vector<GDAL_GCP> Thinned(std::vector<GDAL_GCP> points)
{
  if (points.size() <= std::size_t{SplineCells} * SplineCells)
  {
    return points;
  }
  OGREnvelope extent;
  for (const GDAL_GCP& point : points)
  {
    extent.Merge(point.dfGCPPixel, point.dfGCPLine);
  }
  std::set<std::pair<long, long>> taken;
  std::vector<GDAL_GCP> kept;
  for (const GDAL_GCP& point : points)
  {
    if (taken
            .emplace(std::lround(SplineCells * (point.dfGCPPixel - extent.MinX) / (extent.MaxX - extent.MinX + 1)),
                     std::lround(SplineCells * (point.dfGCPLine - extent.MinY) / (extent.MaxY - extent.MinY + 1)))
            .second)
    {
      kept.push_back(point);
    }
  }
  return kept;
}

/** Metres on the plane for each metre of height. It changes with the incidence, and so along a row. */
struct Lean
{
  Point atMiddle;
  Point perColumn;
  double middle = 0;

  Point At(double column) const
  {
    return {atMiddle.x + perColumn.x * (column - middle), atMiddle.y + perColumn.y * (column - middle)};
  }
};

/** Nothing if the points do not give it to a tenth, or to 0.03 where it is nil. */
std::optional<Lean> FitLean(const std::vector<GDAL_GCP>& points)
{
  std::set<double> columns;
  std::set<double> rows;
  for (const GDAL_GCP& point : points)
  {
    columns.insert(std::round(point.dfGCPPixel));
    rows.insert(std::round(point.dfGCPLine));
  }
  const Point middle{(*columns.begin() + *columns.rbegin()) / 2, (*rows.begin() + *rows.rbegin()) / 2};
  const Point half{*columns.rbegin() - middle.x + 1, *rows.rbegin() - middle.y + 1};
  const int degreeX = std::clamp(static_cast<int>(columns.size()) - 3, 1, 4);
  const int degreeY = std::clamp(static_cast<int>(rows.size()) - 2, 1, 2);
  const bool leanVaries = columns.size() >= 10;
  std::vector<double> terms;
  vnl_matrix<double> places(points.size(), 2);
  for (unsigned index = 0; index < points.size(); ++index)
  {
    const GDAL_GCP& point = points[index];
    const double x = (point.dfGCPPixel - middle.x) / half.x;
    terms.insert(terms.end(), {point.dfGCPZ, leanVaries ? point.dfGCPZ * x : 0});
    for (int i = 0; i <= degreeX; ++i)
    {
      for (int j = 0; j <= std::min(degreeY, std::max(degreeX, 2) - i); ++j)
      {
        terms.push_back(std::pow(x, i) * std::pow((point.dfGCPLine - middle.y) / half.y, j));
      }
    }
    places.set_row(index, std::array{point.dfGCPX, point.dfGCPY}.data());
  }
  const vnl_matrix<double> design(terms.data(), points.size(), terms.size() / points.size());
  if (design.rows() < design.cols() + 2)
  {
    return std::nullopt;
  }
  const vnl_svd<double> decomposition(design, -1e-9);
  const vnl_matrix<double> inverse = decomposition.pinverse();
  const vnl_matrix<double> fit = inverse * places;
  const double scatter = (design * fit - places).frobenius_norm() / std::sqrt(design.rows() - decomposition.rank());
  const bool isDetermined = std::abs((inverse * design)(0, 0) - 1) < 1e-9;
  const double size = fit.get_row(0).magnitude();
  if (!isDetermined || !(size < 5 && scatter * inverse.get_row(0).magnitude() < std::max(0.1 * size, 0.03)))
  {
    return std::nullopt;
  }
  return Lean{{fit(0, 0), fit(0, 1)}, {fit(1, 0) / half.x, fit(1, 1) / half.x}, middle.x};
}

SensorGeometry SplineThrough(const std::vector<GDAL_GCP>& points)
{
  return TransformerGeometry("its control points",
                             GDALCreateTPSTransformer(static_cast<int>(points.size()), points.data(), FALSE));
}

/** Both splines lead to the plane: `raised` through the points as they are. */
SensorGeometry Leaning(const SensorGeometry& raised, std::vector<GDAL_GCP> points, const Lean& lean)
{
  for (GDAL_GCP& point : points)
  {
    point.dfGCPX -= point.dfGCPZ * lean.At(point.dfGCPPixel).x;
    point.dfGCPY -= point.dfGCPZ * lean.At(point.dfGCPPixel).y;
  }
  const SensorGeometry level = SplineThrough(points);
  SensorGeometry geometry = level;
  geometry.toLonLat = [=](Point pixel, double height)
  {
    const Point foot = level.toLonLat(pixel, 0);
    return Point{foot.x + height * lean.At(pixel.x).x, foot.y + height * lean.At(pixel.x).y};
  };
  geometry.toPixel = [=](Point place, double height)
  {
    Point pixel{lean.middle, 0};
    for (int step = 0; step < 3; ++step)
    {
      pixel = level.toPixel({place.x - height * lean.At(pixel.x).x, place.y - height * lean.At(pixel.x).y}, 0);
    }
    return pixel;
  };
  geometry.terrain = [=](Point pixel)
  {
    const Point top = raised.toLonLat(pixel, 0);
    const Point foot = level.toLonLat(pixel, 0);
    const Point along = lean.At(pixel.x);
    return ((top.x - foot.x) * along.x + (top.y - foot.y) * along.y) / (along.x * along.x + along.y * along.y);
  };
  return geometry;
}

/** From pixels to the plane. */
SensorGeometry GeometryOnPlane(const std::vector<GDAL_GCP>& points, Findings& findings)
{
  SensorGeometry raised = SplineThrough(points);
  const auto [lowest, highest] = std::minmax_element(
      points.begin(), points.end(), [](const GDAL_GCP& a, const GDAL_GCP& b) { return a.dfGCPZ < b.dfGCPZ; });
  if (!raised.toLonLat || !(highest->dfGCPZ - lowest->dfGCPZ > LeastRelief))
  {
    if (std::abs(lowest->dfGCPZ) < LeastRelief)
    {
      findings.warnings.emplace_back(
          "The control points all lie near height 0, which is up to 100 m from sea level. In radar "
          "geometry, ships may be placed that far off. Name the whole product, which has its orbit.");
    }
    return raised;
  }
  const std::optional<Lean> lean = FitLean(points);
  if (!lean)
  {
    findings.warnings.push_back(Text("The control points lie from ", std::lround(lowest->dfGCPZ), " to ",
                                     std::lround(highest->dfGCPZ),
                                     " m high, and do not tell how height moves a pixel. Objects may be off by twice "
                                     "that difference. Name the whole product, which has its orbit."));
  }
  // The points of an orthorectified image do not lean.
  return lean && std::hypot(lean->atMiddle.x, lean->atMiddle.y) > 0.2 ? Leaning(raised, points, *lean) : raised;
}

} // namespace

SensorGeometry ControlPointGeometry(const Georeferencing& georeferencing, const Bursts& bursts, Findings& findings)
{
  SensorGeometry nowhere{"its control points", {}, {}};
  const PointMapping toLonLat = Reprojection(FromWkt(georeferencing.controlPointCrs), LonLatSystem());
  if (!toLonLat)
  {
    return nowhere;
  }
  // On a plane, the spline meets neither the antimeridian nor the converging meridians.
  std::vector<GDAL_GCP> points = Thinned(georeferencing.GdalControlPoints());
  const Point middle = toLonLat(georeferencing.controlPoints[georeferencing.controlPoints.size() / 2].ground);
  OGRSpatialReference plane = LonLatSystem();
  plane.SetAE(middle.y, middle.x, 0, 0);
  const PointMapping toPlane = Reprojection(LonLatSystem(), plane);
  const PointMapping fromPlane = Reprojection(plane, LonLatSystem());
  std::vector<Point> seaMarks;
  for (GDAL_GCP& point : points)
  {
    const Point place = toLonLat({point.dfGCPX, point.dfGCPY});
    const Point onPlane = toPlane && fromPlane ? toPlane(place) : Nowhere;
    if (!IsFinite(onPlane) || !std::isfinite(point.dfGCPPixel + point.dfGCPLine + point.dfGCPZ))
    {
      return nowhere;
    }
    point.dfGCPX = onPlane.x;
    point.dfGCPY = onPlane.y;
    point.dfGCPLine = bursts.GroundRowOf(point.dfGCPLine);
    if (std::abs(point.dfGCPZ) < 0.01)
    {
      seaMarks.push_back(place);
    }
  }
  const SensorGeometry flat = GeometryOnPlane(points, findings);
  if (!flat.toLonLat)
  {
    return nowhere;
  }
  return {flat.name, [=](Point pixel, double height) { return fromPlane(flat.toLonLat(pixel, height)); },
          [=](Point place, double height) { return flat.toPixel(toPlane(place), height); }, flat.terrain, seaMarks};
}

Bursts BurstsOfControlPoints(const Georeferencing& georeferencing)
{
  std::map<double, std::map<double, Point>> grid;
  for (const Georeferencing::ControlPoint& point : georeferencing.controlPoints)
  {
    if (IsFinite(point.pixel))
    {
      grid[point.pixel.y][point.pixel.x] = point.ground;
    }
  }
  if (grid.size() < 4 || FromWkt(georeferencing.controlPointCrs).IsGeographic() == FALSE)
  {
    return Bursts();
  }
  // The rows, and the metres at right angles to them from each to the next. Height moves a point along its row only.
  std::vector<std::pair<double, double>> steps;
  for (auto row = grid.begin(), next = std::next(row); next != grid.end(); row = next++)
  {
    const std::map<double, Point>& places = row->second;
    const auto& [column, middle] = *std::next(places.begin(), static_cast<std::ptrdiff_t>(places.size() / 2));
    if (places.size() < 2 || next->second.count(column) == 0)
    {
      return Bursts();
    }
    const Point near = EastNorth(middle, places.begin()->second);
    const Point far = EastNorth(middle, places.rbegin()->second);
    const Point step = EastNorth(middle, next->second.at(column));
    const Point across{far.x - near.x, far.y - near.y};
    steps.emplace_back(next->first - row->first,
                       std::abs(step.x * across.y - step.y * across.x) / std::hypot(across.x, across.y));
  }
  // The last step lies within one burst, and so gives the true size of a row.
  const auto [lastRows, lastMetres] = steps.back();
  steps.pop_back();
  std::vector<Bursts::Burst> bursts{{grid.begin()->first, 0}};
  for (const auto& [rows, metres] : steps)
  {
    const double overlap = rows - metres * lastRows / lastMetres;
    if (!(rows > lastRows && rows < lastRows + 1.01 && overlap > 0.02 * rows && overlap < 0.3 * rows))
    {
      return Bursts();
    }
    bursts.push_back({bursts.back().firstRow + rows, bursts.back().shift + overlap});
  }
  for (Bursts::Burst& burst : bursts)
  {
    burst.firstRow = std::floor(burst.firstRow);
  }
  return Bursts(bursts);
}

} // namespace otb::sar
