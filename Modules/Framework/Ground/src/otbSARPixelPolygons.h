// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPixelPolygons_h
#define otbSARPixelPolygons_h

#include "otbSARMask.h"

#include <ogr_geometry.h>

namespace otb::sar
{

/** Polygons in the image's pixels. */
class PixelPolygons : public Mask
{
public:
  void Add(const OGRPolygon& polygon)
  {
    m_Polygons.push_back(polygon);
    polygon.getEnvelope(&m_Envelopes.emplace_back());
  }

  bool IsEmpty() const
  {
    return m_Polygons.empty();
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override;

private:
  void DrawBand(const PlaneView<std::uint8_t>& flags) const;

  std::vector<OGRPolygon> m_Polygons;
  std::vector<OGREnvelope> m_Envelopes;
};

} // namespace otb::sar

#endif
