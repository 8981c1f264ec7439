// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelPolygons.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARMaskSources.h"

#include <gdal_alg.h>

namespace otb::sar
{

void PixelPolygons::Draw(const PlaneView<std::uint8_t>& flags)
{
  const Rect& rect = flags.rect;
  std::fill_n(flags.data, rect.Area(), 0);
  OGREnvelope area;
  for (const Point corner : Lattice(rect, 1))
  {
    area.Merge(corner.x, corner.y);
  }
  std::vector<OGRGeometryH> near;
  for (std::size_t i = 0; i < m_Polygons.size(); ++i)
  {
    if (m_Envelopes[i].Intersects(area) != FALSE)
    {
      near.push_back(OGRGeometry::ToHandle(&m_Polygons[i]));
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
