// SPDX-License-Identifier: Apache-2.0
#include "otbSARCoastline.h"

#include "otbSARError.h"

#include <gdal_alg.h>

#include <cmath>

namespace otb::sar
{
namespace
{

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
  std::optional<WorldLand> land =
      WorldLand::Around(lonLats, {/*margin=*/10000, /*finestCell=*/250, /*mostCells=*/2000, /*areLakesLand=*/true});
  if (!land)
  {
    return std::nullopt;
  }
  Coastline coastline;
  coastline.m_Distances = DistancesToSea(land->flags, land->cells, land->cellSide);
  coastline.m_Land = std::move(*land);
  return coastline;
}

double Coastline::DistanceToSea(Point lonLat) const
{
  // The place among the centres of the cells, as the one before it and the share of the way to the next.
  const auto locate = [](double cells, Index count)
  {
    const double centres = std::fmin(std::fmax(cells - 0.5, 0), static_cast<double>(count - 1));
    const Index before = std::min(static_cast<Index>(centres), count - 2);
    return std::pair{before, centres - static_cast<double>(before)};
  };
  const Point place = m_Land.ToCells(lonLat);
  const auto [x, right] = locate(place.x, m_Land.cells.width);
  const auto [y, down] = locate(place.y, m_Land.cells.height);
  const float* upper = &m_Distances[y * m_Land.cells.width + x];
  const float* lower = upper + m_Land.cells.width;
  return (1 - down) * ((1 - right) * upper[0] + right * upper[1]) + down * ((1 - right) * lower[0] + right * lower[1]);
}

} // namespace otb::sar
