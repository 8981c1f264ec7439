// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDecisions_h
#define otbSARDecisions_h

#include "otbSARPlane.h"
#include "otbSARScores.h"

#include <functional>

namespace otb::sar
{

class ThresholdMap;

/** Where a detector writes its thresholds, in dB above the clutter's level. Either place may be missing. */
struct ThresholdOutputs
{
  PlaneView<float> pixels{};
  const ThresholdMap* map = nullptr;
  /** The false-alarm rate that they are wanted for. */
  double pfa = 0;

  bool WantRow(Index y) const;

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
  /** A score under this may be given as 0. */
  double leastScore = 0;

  bool WantsAllScores() const
  {
    return score.data != nullptr && !isScoreSparse;
  }

  /** Asks `thresholdOf` for the tested pixels of a row that need it, counted from the row's first. Needs the mask. */
  void SetThresholds(const Rect& row, const std::function<float(Index)>& thresholdOf) const;

  /** For a detector that computes the scores themselves. NaN is a pixel that was not tested. */
  void SetFromScores(const Rect& row, const float* scores, double pfa) const;
};

} // namespace otb::sar

#endif
