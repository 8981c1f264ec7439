// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARWorldLand_h
#define otbSARWorldLand_h

#include "otbSARGeoreferencing.h"

#include <optional>

namespace otb::sar
{

/** The land of a region on square cells, by the full-resolution world coastline GSHHG (Wessel and Smith, Journal of
 * Geophysical Research 101, 1996). Memory: a byte a cell. */
struct WorldLand
{
  /** What to tell a user for whom Around gives nothing. */
  static constexpr const char* Remedy = "Install gmt and gmt-gshhg-full, and see that TMPDIR can be written";

  struct Request
  {
    /** Both in metres. Cells grow so that a side of the region has at most `mostCells`. */
    double margin = 0;
    double finestCell = 0;
    double mostCells = 0;
    bool areLakesLand = false;
  };

  /** For the region around these places. Nothing if the program gmt or its coastline is missing. */
  static std::optional<WorldLand> Around(const std::vector<Point>& lonLats, const Request& request);

  /** A place in cells, from the north-west corner of the region. */
  Point ToCells(Point lonLat) const;

  /** Beyond the region, as at its edge. */
  bool IsLand(Point inCells) const;

  Point northWest;
  /** In degrees, and in metres. */
  Point cell;
  double cellSide = 0;
  Rect cells;
  /** From the north: 0 for water. */
  std::vector<std::uint8_t> flags;
};

} // namespace otb::sar

#endif
