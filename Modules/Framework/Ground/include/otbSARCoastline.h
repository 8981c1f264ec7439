// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCoastline_h
#define otbSARCoastline_h

#include "otbSARWorldLand.h"

namespace otb::sar
{

/** How far inland the places of a region lie, by WorldLand. Lakes are inland. Memory: at most 20 MB. */
class Coastline
{
public:
  /** For the region around these places. Nothing if the program gmt or its coastline is missing. */
  static std::optional<Coastline> Around(const std::vector<Point>& lonLats);

  /** In metres, to about 250, and at most Farthest; 0 at sea. Beyond the region, that of its edge. */
  double DistanceToSea(Point lonLat) const;

  static constexpr double Farthest = 40000;

private:
  WorldLand m_Land;
  std::vector<float> m_Distances;
};

} // namespace otb::sar

#endif
