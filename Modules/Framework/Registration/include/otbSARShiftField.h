// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShiftField_h
#define otbSARShiftField_h

#include "otbSARFindings.h"
#include "otbSARGridMapping.h"
#include "otbSARThreads.h"

namespace otb::sar
{

/** Where the features of one image lie in another on the same grid, less where they lie in the first. It is measured on
 * a lattice of patches, and is smooth but at *seams*, as between the parts of a mosaic. See docs/registration.md. */
class ShiftField
{
public:
  /** The amplitudes of both images in a rectangle. Those of the second are taken from `offset` further on. */
  using Reader = std::function<std::array<Plane<float>, 2>(const Rect& patch, Point offset)>;

  /** Reads at most 1,650 patches. */
  ShiftField(const Rect& image, const Reader& read, const Threads& threads);

  Point At(Point place) const
  {
    return m_Shifts.At(place);
  }

  /** Near a seam, the shifts on its sides; else none. */
  const std::vector<Point>& ChoicesAt(Point place) const
  {
    const Rect node = m_Shifts.NodeBefore(place);
    return m_Choices[node.y * m_Shifts.nodes.width + node.x];
  }

  bool HasSeams() const;

  /** No shift is longer along a row or a column. */
  Index Reach() const;

  const Findings& Describe() const
  {
    return m_Findings;
  }

private:
  void FindSeams();

  PointLattice m_Shifts;
  std::vector<std::vector<Point>> m_Choices;
  Findings m_Findings;
};

} // namespace otb::sar

#endif
