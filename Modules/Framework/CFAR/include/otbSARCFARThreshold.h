// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARThreshold_h
#define otbSARCFARThreshold_h

#include "otbSARDecisions.h"
#include "otbSARScoreTable.h"
#include "otbSARThreads.h"
#include "otbSARThresholdMap.h"

#include <array>
#include <functional>

namespace otb::sar
{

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

  /** Under this, a pixel is clutter whose score is not wanted, or may be given as 0. */
  float LeastThatMatters(const Decisions& decisions) const;

  void Apply(const Rect& row, const float* statistic, const Decisions& decisions) const;
  /** Each pixel goes to the threshold of its side, 0 or 1. Where that is null, it is clutter with a score of 0. */
  static void ApplyBySide(const std::array<const CFARThreshold*, 2>& thresholds, const Rect& row,
                          const float* statistic, const std::uint8_t* sides, const Decisions& decisions);

  /** As Apply, to the decibels of a row of amplitudes, which it may overwrite. */
  void ApplyToAmplitudes(const Rect& row, float* amplitude, const Decisions& decisions) const;
  /** The same for a region. */
  void ApplyToAmplitudes(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
                         const Decisions& decisions) const;

private:
  ScoreTable m_Table;
  double m_Pfa;
  float m_Value;
  /** Amplitudes under this are surely under the threshold. */
  float m_QuietAmplitude;
};

} // namespace otb::sar

#endif
