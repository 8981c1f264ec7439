// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFamilyTable_h
#define otbSARFamilyTable_h

#include "otbSARGridTable.h"

#include <functional>

namespace otb::sar
{

/** Scores for a family of laws with one shape parameter, for estimators that give each pixel a law of its own. It
 * interpolates the logarithm of the score, and holds both arguments within their ranges. */
class FamilyTable
{
public:
  using Axis = GridTable::Axis;
  using LogSurvival = std::function<double(double)>;

  /** `lawOf` gives the law of a shape, as a function of the height. */
  FamilyTable(const Axis& shapes, const Axis& heights, const std::function<LogSurvival(double)>& lawOf);

  /** -log10 of the tail probability. Neither argument may be NaN. */
  double Score(double shape, double height) const;

private:
  GridTable m_LogScores;
};

} // namespace otb::sar

#endif
