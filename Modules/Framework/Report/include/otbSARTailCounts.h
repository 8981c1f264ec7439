// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTailCounts_h
#define otbSARTailCounts_h

#include "otbSARPlot.h"
#include "otbSARPlane.h"

#include <optional>

namespace otb::sar
{

/** Counts the scores of a run, for all pixels and for the clutter away from targets. Its memory has a bound of 10 MB.
 */
class TailCounts
{
public:
  /** Lower scores are not told apart. */
  static constexpr float LeastScore = 1;

  explicit TailCounts(const Rect& image);

  /** Tiles may come in any order. */
  void AddTile(const Rect& tile, const PlaneView<const float>& scores);

  /** The share of the pixels above each score. `pfa` is unset if the scores are no probabilities. */
  Plot ToPlot(std::optional<double> pfa) const;

  /** Chance gives this score to one scene in ten, so a pixel that has it is taken for a target. */
  double TargetScore() const;

  /** The share of the tested pixels that lie beside such a target. */
  double ShareBesideTargets() const;

private:
  /** The tested pixels of a cell, then those with scores from 1, 1.5, 2 and so on. */
  using Cell = std::array<std::uint32_t, 22>;

  double Tested() const;
  /** The sum of the cells that neither hold a target nor touch one that does. */
  std::vector<Index> ClutterCounts() const;

  Rect m_Image;
  Index m_CellSide;
  Plane<Cell> m_Cells;
  Plane<std::uint8_t> m_HasTarget;
  /** How many pixels have each score, in steps of a tenth. */
  std::vector<Index> m_Counts;
};

} // namespace otb::sar

#endif
