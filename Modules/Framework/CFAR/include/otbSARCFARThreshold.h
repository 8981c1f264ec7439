// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARThreshold_h
#define otbSARCFARThreshold_h

#include "otbSARScoreTable.h"
#include "otbSARThreads.h"

#include <array>

namespace otb::sar
{

/** Where a detector writes. `score.data` is null if no score is wanted. */
struct Decisions
{
  PlaneView<std::uint8_t> mask;
  PlaneView<float> score;
  /** Only the detections need their scores. */
  bool isScoreSparse = false;

  /** For a detector that computes the scores themselves. NaN is a pixel that was not tested. */
  void SetFromScores(const Rect& row, const float* scores, double pfa) const;
};

/** The threshold of a statistic for one false-alarm rate. It turns the statistic into the mask and the score. */
class CFARThreshold
{
public:
  CFARThreshold(ScoreTable table, double pfa);

  float Value() const
  {
    return m_Value;
  }

  void Apply(const Rect& row, const float* statistic, const Decisions& decisions) const;
  /** Each pixel goes to the threshold of its side, 0 or 1. Where that is null, it is clutter with a score of 0. */
  static void ApplyBySide(const std::array<const CFARThreshold*, 2>& thresholds, const Rect& row,
                          const float* statistic, const std::uint8_t* sides, const Decisions& decisions);

  /** As Apply, to the decibels of the amplitudes of a region. */
  void ApplyToAmplitudes(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
                         const Decisions& decisions) const;

private:
  ScoreTable m_Table;
  float m_Value;
};

} // namespace otb::sar

#endif
