// SPDX-License-Identifier: Apache-2.0
#include "otbSARWorldLand.h"

#include "otbSAREarth.h"
#include "otbSARError.h"
#include "otbSARScratchFolder.h"

#include <cpl_spawn.h>

#include <cmath>
#include <iomanip>

namespace otb::sar
{
namespace
{

constexpr double MetresPerDegree = 111195;

/** A byte for each cell, from the north: 0 for water. Empty on failure. GMT runs as a program, so that it is optional.
 */
std::vector<GByte> LandByGmt(const OGREnvelope& region, const Rect& cells, bool areLakesLand)
{
  std::error_code failure;
  const std::shared_ptr<ScratchFolder> folder = ScratchFolder::Make("coastline", failure);
  if (!folder)
  {
    return {};
  }
  // GMT would leave its history in the current folder, and download a coastline that it lacks.
  const CPLStringList command = ToStringList(
      {"env", "GMT_TMPDIR=" + folder->Path().string(), "gmt", "grdlandmask",
       Text(std::setprecision(12), "-R", region.MinX, "/", region.MaxX, "/", region.MinY, "/", region.MaxY),
       Text("-I", cells.width, "+n/", cells.height, "+n"), "-r", "-Df", areLakesLand ? "-N0/1/1/1/1" : "-N0/1/0/1/0",
       "-G=bb", "-Vq", "--GMT_DATA_UPDATE_INTERVAL=off"});
  constexpr Index headerBytes = 892;
  std::vector<GByte> grid(headerBytes + cells.Area());
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  VSILFILE* output = VSIFileFromMemBuffer(nullptr, grid.data(), grid.size(), /*bTakeOwnership=*/FALSE);
  const bool succeeded = CPLSpawn(command.List(), nullptr, output, FALSE) == 0 && VSIFTellL(output) == grid.size();
  VSIFCloseL(output);
  return succeeded ? std::vector(grid.begin() + headerBytes, grid.end()) : std::vector<GByte>();
}

} // namespace

std::optional<WorldLand> WorldLand::Around(const std::vector<Point>& lonLats, const Request& request)
{
  const double margin = request.margin / MetresPerDegree;
  OGREnvelope region;
  for (const Point place : lonLats)
  {
    region.Merge(LongitudeNear(place.x, lonLats[0].x), place.y);
  }
  const double shrink = std::max(std::cos((region.MinY + region.MaxY) / 2 * M_PI / 180), 0.01);
  region.MinY = std::max(region.MinY - margin, -90.0);
  region.MaxY = std::min(region.MaxY + margin, 90.0);
  const double span = std::min(region.MaxX - region.MinX + 2 * margin / shrink, 360.0);
  region.MinX = LongitudeNear(region.MinX - margin / shrink, -span / 2);
  region.MaxX = region.MinX + span;
  const double height = region.MaxY - region.MinY;
  const double side =
      std::max(request.finestCell / MetresPerDegree, std::max(span * shrink, height) / request.mostCells);

  WorldLand land;
  land.cells = {0, 0, 2 + std::lround(span * shrink / side), 2 + std::lround(height / side)};
  land.flags = LandByGmt(region, land.cells, request.areLakesLand);
  land.northWest = {region.MinX, region.MaxY};
  land.cell = {span / static_cast<double>(land.cells.width), height / static_cast<double>(land.cells.height)};
  land.cellSide = side * MetresPerDegree;
  return land.flags.empty() ? std::nullopt : std::optional(std::move(land));
}

Point WorldLand::ToCells(Point lonLat) const
{
  const double middle = northWest.x + cell.x * static_cast<double>(cells.width) / 2;
  return {(LongitudeNear(lonLat.x, middle) - northWest.x) / cell.x, (northWest.y - lonLat.y) / cell.y};
}

bool WorldLand::IsLand(Point inCells) const
{
  const auto nearest = [](double place, Index count)
  { return static_cast<Index>(std::fmin(std::fmax(place, 0), static_cast<double>(count - 1))); };
  return flags[nearest(inCells.y, cells.height) * cells.width + nearest(inCells.x, cells.width)] != 0;
}

} // namespace otb::sar
