// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARThreshold_h
#define otbSARCFARThreshold_h

#include "otbSARScoreTable.h"
#include "otbSARThreads.h"
#include "otbSARThresholdMap.h"

#include <array>
#include <functional>

namespace otb::sar
{

/** Where a detector writes its thresholds, in dB above the clutter's level. Either place may be missing. */
struct ThresholdOutputs
{
  PlaneView<float> pixels{};
  const ThresholdMap* map = nullptr;
  /** The false-alarm rate that they are wanted for. */
  double pfa = 0;

  bool WantRow(Index y) const
  {
    return pixels.data != nullptr || (map != nullptr && y % map->Step() == 0);
  }

  /** The threshold for a score that rises with the height in dB, to 0.01 dB. It is held between -20 and 140 dB. */
  float Solve(const std::function<double(double)>& scoreOfHeight) const;
};

/** Where a detector writes. `score.data` is null if no score is wanted. */
struct Decisions
{
  PlaneView<std::uint8_t> mask;
  PlaneView<float> score;
  /** Only the detections need their scores. */
  bool isScoreSparse = false;
  ThresholdOutputs thresholds{};

  /** Asks `thresholdOf` for the tested pixels of a row that need it, counted from the row's first. Needs the mask. */
  void SetThresholds(const Rect& row, const std::function<float(Index)>& thresholdOf) const;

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

  /** The threshold that `decisions` asks for, which may be that of another rate. */
  float ValueFor(const Decisions& decisions) const;

  void Apply(const Rect& row, const float* statistic, const Decisions& decisions) const;
  /** Each pixel goes to the threshold of its side, 0 or 1. Where that is null, it is clutter with a score of 0. */
  static void ApplyBySide(const std::array<const CFARThreshold*, 2>& thresholds, const Rect& row,
                          const float* statistic, const std::uint8_t* sides, const Decisions& decisions);

  /** As Apply, to the decibels of the amplitudes of a region. */
  void ApplyToAmplitudes(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
                         const Decisions& decisions) const;

private:
  ScoreTable m_Table;
  double m_Pfa;
  float m_Value;
};

} // namespace otb::sar

#endif
