// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCoastline_h
#define otbSARCoastline_h

#include "otbSARGeoreferencing.h"

#include <optional>

namespace otb::sar
{

/** How far inland the places of a region lie, by the full-resolution world coastline GSHHG (Wessel and Smith, Journal
 * of Geophysical Research 101, 1996). Lakes are inland. Memory: at most 16 MB. */
class Coastline
{
public:
  /** For the region around these places. Nothing if the program gmt or its coastline is missing. */
  static std::optional<Coastline> Around(const std::vector<Point>& lonLats);

  /** In metres, to about 250, and at most Farthest; 0 at sea. Beyond the region, that of its edge. */
  double DistanceToSea(Point lonLat) const;

  static constexpr double Farthest = 40000;

private:
  Point m_NorthWest;
  /** In degrees. */
  Point m_Cell;
  Rect m_Cells;
  std::vector<float> m_Distances;
};

} // namespace otb::sar

#endif
