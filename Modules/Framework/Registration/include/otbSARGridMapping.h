// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGridMapping_h
#define otbSARGridMapping_h

#include "otbSARGroundModel.h"

namespace otb::sar
{

/** Values on the nodes of a lattice, and linear between them. Beyond it they stay as at its edge. */
struct PointLattice
{
  Point At(Point place) const;

  /** The node at or before a place, in each direction. */
  Rect NodeBefore(Point place) const;

  Point PlaceOf(const Rect& node) const
  {
    return {origin.x + spacing.x * static_cast<double>(node.x), origin.y + spacing.y * static_cast<double>(node.y)};
  }
  const Point& ValueOf(Index x, Index y) const
  {
    return values[y * nodes.width + x];
  }

  Point origin;
  Point spacing{1, 1};
  Rect nodes;
  /** Row by row. */
  std::vector<Point> values;
};

/** Where each place of one image lies on another, by their georeferencing. Without any, it is the same place. */
class GridMapping
{
public:
  /** Throws Error if the images do not overlap, or if one is made of bursts. */
  GridMapping(const GroundModel& from, const GroundModel& to);

  /** NaN where the georeferencing gives no place. */
  Point operator()(Point place) const
  {
    return m_Places.At(place);
  }

  bool UsesGeoreferencing() const
  {
    return m_UsesGeoreferencing;
  }

  /** The pixels that a rectangle falls on. They may lie outside the image. */
  Rect BoundsOf(const Rect& rect) const;

private:
  PointLattice m_Places;
  bool m_UsesGeoreferencing = true;
};

} // namespace otb::sar

#endif
