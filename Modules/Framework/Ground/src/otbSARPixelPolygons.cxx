// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelPolygons.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <gdal_alg.h>

#include <deque>

namespace otb::sar
{
namespace
{

/** A ring that GDAL draws alike on the rows of `area`, without most of its points above and below them. */
OGRLinearRing TrimmedToRows(const OGRLinearRing& ring, const OGREnvelope& extent, const OGREnvelope& area)
{
  OGRLinearRing trimmed;
  const int count = ring.getNumPoints();
  for (int i = 0; i < count; ++i)
  {
    const auto [low, high] =
        std::minmax({ring.getY(std::max(i - 1, 0)), ring.getY(i), ring.getY(std::min(i + 1, count - 1))});
    // GDAL tells a ring's direction by the points around its least y, and draws a level edge by that direction.
    if (i == 0 || i + 1 == count || low == extent.MinY || (high >= area.MinY && low <= area.MaxY))
    {
      trimmed.addPoint(ring.getX(i), ring.getY(i));
    }
  }
  // Where those points do not settle the direction, it rests on the whole ring.
  return trimmed.isClockwise() == ring.isClockwise() ? trimmed : ring;
}

} // namespace

void PixelPolygons::Draw(const PlaneView<std::uint8_t>& flags)
{
  // GDAL tests every edge on every row, so a long coast is drawn in bands, each with its own part of the edges.
  constexpr Index bandRows = 64;
  const Rect& rect = flags.rect;
  for (Index y = rect.y; y < rect.Bottom(); y += bandRows)
  {
    DrawBand({flags.At(rect.x, y), Rect{rect.x, y, rect.width, bandRows}.Within(rect)});
  }
}

void PixelPolygons::DrawBand(const PlaneView<std::uint8_t>& flags) const
{
  const Rect& rect = flags.rect;
  std::fill_n(flags.data, rect.Area(), 0);
  OGREnvelope area;
  for (const Point corner : Lattice(rect, 1))
  {
    area.Merge(corner.x, corner.y);
  }
  std::deque<OGRPolygon> trimmed;
  std::vector<OGRGeometryH> near;
  for (std::size_t i = 0; i < m_Polygons.size(); ++i)
  {
    if (m_Envelopes[i].Intersects(area) != FALSE)
    {
      OGRPolygon& polygon = trimmed.emplace_back();
      for (const OGRLinearRing* ring : m_Polygons[i])
      {
        OGREnvelope extent;
        ring->getEnvelope(&extent);
        // GDAL's time grows with the square of the number of rings, and a sea may have thousands of islands.
        if (extent.Intersects(area) != FALSE)
        {
          polygon.addRingDirectly(TrimmedToRows(*ring, extent, area).clone());
        }
      }
      near.push_back(OGRGeometry::ToHandle(&polygon));
    }
  }
  if (near.empty())
  {
    return;
  }

  const GDALDatasetUniquePtr canvas(GetGDALDriverManager()->GetDriverByName("MEM")->Create(
      "", static_cast<int>(rect.width), static_cast<int>(rect.height), 0, GDT_Byte, nullptr));
  CPLStringList memory;
  memory.SetNameValue("DATAPOINTER", CPLSPrintf("%p", static_cast<void*>(flags.data)));
  canvas->AddBand(GDT_Byte, memory.List());
  canvas->SetGeoTransform(Geotransform{{area.MinX, 1, 0, area.MinY, 0, 1}}.coefficients.data());
  int band = 1;
  std::vector<double> ones(near.size(), 1);
  const GdalFailures failures;
  if (GDALRasterizeGeometries(canvas.get(), 1, &band, static_cast<int>(near.size()), near.data(), nullptr, nullptr,
                              ones.data(), nullptr, nullptr, nullptr) != CE_None)
  {
    throw Error("The mask's polygons cannot be drawn (", failures.First(), "). Lower -ram, or give a raster mask.");
  }
}

} // namespace otb::sar
