// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTargetLayout_h
#define otbSARTargetLayout_h

#include "otbSARPlane.h"

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace otb::sar
{

/** Rectangles at random places and headings. Each lies within a cell of its own, so they never touch each other or
 * the border. */
class TargetLayout
{
public:
  using Pixel = std::array<Index, 2>;

  /** Sizes are in pixels. Throws Error if they do not fit. */
  TargetLayout(const Rect& image, std::uint64_t seed, Index count, double length, double width);

  /** Row by row. */
  std::vector<Pixel> PixelsOf(Index target) const;

  /** Calls visit(x, target) for each pixel of a row that a target covers. */
  void VisitRow(const Rect& row, const std::function<void(Index, Index)>& visit) const;

private:
  struct Target;

  Target TargetOf(Index target) const;

  std::uint64_t m_Seed;
  Index m_Count;
  double m_Length;
  double m_Width;
  Index m_Radius;
  Rect m_Cells;
  Index m_CellSide = 0;
};

} // namespace otb::sar

#endif
