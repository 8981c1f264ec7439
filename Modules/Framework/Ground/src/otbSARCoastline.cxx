// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoastline.h"

#include "otbSAREarth.h"
#include "otbSARError.h"

#include <cpl_spawn.h>
#include <gdal_alg.h>

#include <cmath>
#include <cstdlib>
#include <iomanip>

namespace otb::sar
{
namespace
{

constexpr double MetresPerDegree = 111195;

/** A byte for each cell, from the north: 0 for sea. Empty on failure. GMT runs as a program, so that it is optional. */
std::vector<GByte> LandByGmt(const OGREnvelope& region, const Rect& cells)
{
  std::error_code failure;
  std::string folder = std::filesystem::temp_directory_path(failure) / "coastline-XXXXXX";
  if (failure || mkdtemp(folder.data()) == nullptr)
  {
    return {};
  }
  // GMT would leave its history in the current folder, and download a coastline that it lacks.
  const CPLStringList command = ToStringList(
      {"env", "GMT_TMPDIR=" + folder, "gmt", "grdlandmask",
       Text(std::setprecision(12), "-R", region.MinX, "/", region.MaxX, "/", region.MinY, "/", region.MaxY),
       Text("-I", cells.width, "+n/", cells.height, "+n"), "-r", "-Df", "-N0/1/1/1/1", "-G=bb", "-Vq",
       "--GMT_DATA_UPDATE_INTERVAL=off"});
  constexpr Index headerBytes = 892;
  std::vector<GByte> grid(headerBytes + cells.Area());
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  VSILFILE* output = VSIFileFromMemBuffer(nullptr, grid.data(), grid.size(), /*bTakeOwnership=*/FALSE);
  const bool succeeded = CPLSpawn(command.List(), nullptr, output, FALSE) == 0 && VSIFTellL(output) == grid.size();
  VSIFCloseL(output);
  std::filesystem::remove_all(folder, failure);
  return succeeded ? std::vector(grid.begin() + headerBytes, grid.end()) : std::vector<GByte>();
}

/** For square cells of `side` metres. */
std::vector<float> DistancesToSea(std::vector<GByte> land, const Rect& cells, double side)
{
  if (std::all_of(land.begin(), land.end(), [&](GByte cell) { return cell == land[0]; }))
  {
    std::vector<float> even(land.size(), land[0] == 0 ? 0 : Coastline::Farthest);
    return even;
  }
  const auto width = static_cast<int>(cells.width);
  const auto height = static_cast<int>(cells.height);
  const GDALDatasetUniquePtr canvas(
      GetGDALDriverManager()->GetDriverByName("MEM")->Create("", width, height, 2, GDT_Float32, nullptr));
  GDALRasterBand& source = *canvas->GetRasterBand(1);
  GDALRasterBand& result = *canvas->GetRasterBand(2);
  const double farthest = Coastline::Farthest / side;
  std::vector<float> distances(land.size());
  if (source.RasterIO(GF_Write, 0, 0, width, height, land.data(), width, height, GDT_Byte, 0, 0, nullptr) != CE_None ||
      GDALComputeProximity(&source, &result,
                           ToStringList({"VALUES=0", Text("MAXDIST=", farthest), Text("NODATA=", farthest)}).List(),
                           nullptr, nullptr) != CE_None ||
      result.RasterIO(GF_Read, 0, 0, width, height, distances.data(), width, height, GDT_Float32, 0, 0, nullptr) !=
          CE_None)
  {
    throw std::bad_alloc();
  }
  std::transform(distances.begin(), distances.end(), distances.begin(),
                 [side](float distance) { return static_cast<float>(distance * side); });
  return distances;
}

} // namespace

std::optional<Coastline> Coastline::Around(const std::vector<Point>& lonLats)
{
  constexpr double margin = 10000 / MetresPerDegree;
  constexpr double finestCell = 250 / MetresPerDegree;
  constexpr double mostCells = 2000;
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
  const double side = std::max(finestCell, std::max(span * shrink, height) / mostCells);

  Coastline coastline;
  const Rect& cells = coastline.m_Cells = {0, 0, 2 + std::lround(span * shrink / side), 2 + std::lround(height / side)};
  std::vector<GByte> land = LandByGmt(region, cells);
  if (land.empty())
  {
    return std::nullopt;
  }
  coastline.m_NorthWest = {region.MinX, region.MaxY};
  coastline.m_Cell = {span / static_cast<double>(cells.width), height / static_cast<double>(cells.height)};
  coastline.m_Distances = DistancesToSea(std::move(land), cells, side * MetresPerDegree);
  return coastline;
}

double Coastline::DistanceToSea(Point lonLat) const
{
  const double middle = m_NorthWest.x + m_Cell.x * static_cast<double>(m_Cells.width) / 2;
  // The place among the centres of the cells, as the one before it and the share of the way to the next.
  const auto locate = [](double cells, Index count)
  {
    const double centres = std::fmin(std::fmax(cells - 0.5, 0), static_cast<double>(count - 1));
    const Index before = std::min(static_cast<Index>(centres), count - 2);
    return std::pair{before, centres - static_cast<double>(before)};
  };
  const auto [x, right] = locate((LongitudeNear(lonLat.x, middle) - m_NorthWest.x) / m_Cell.x, m_Cells.width);
  const auto [y, down] = locate((m_NorthWest.y - lonLat.y) / m_Cell.y, m_Cells.height);
  const float* upper = &m_Distances[y * m_Cells.width + x];
  const float* lower = upper + m_Cells.width;
  return (1 - down) * ((1 - right) * upper[0] + right * upper[1]) + down * ((1 - right) * lower[0] + right * lower[1]);
}

} // namespace otb::sar
