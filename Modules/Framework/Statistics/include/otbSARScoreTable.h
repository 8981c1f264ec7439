// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScoreTable_h
#define otbSARScoreTable_h

#include "otbSARPlane.h"
#include "otbSARScores.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace otb::sar
{

/** Turns a statistic into its score, -log10 of the tail probability, by linear interpolation.
 *
 * The score never falls as the statistic rises. It is constant outside the table's range, and at most MaximumScore. */
class ScoreTable
{
public:
  static constexpr float MaximumScore = 1e6;

  /** `logSurvival` gives the natural logarithm of P(statistic > x), for x from `lowest` to `highest`. */
  ScoreTable(const std::function<double(double)>& logSurvival, double lowest, double highest);

  /** NaN gives ScoreNoData. A score under `least` may be given as 0. */
  void Score(const float* statistic, Index count, float* score, double least = 0) const;

  /** Statistics under the result have scores under this one. */
  float FloorOf(double score) const;

  /** The least float whose score is at least -log10(pfa), or infinity. Comparing with it and comparing scores
   * therefore agree on every pixel. */
  float Threshold(double pfa) const;

private:
  std::vector<float> m_Scores;
  float m_Lowest;
  float m_Highest;
  float m_KnotsPerUnit;
};

/** MaskDetection where statistic >= threshold, MaskNoData where it is NaN, else MaskClutter. */
void Decide(const float* statistic, Index count, float threshold, std::uint8_t* mask);

} // namespace otb::sar

#endif
