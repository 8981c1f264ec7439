// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeriesJudge_h
#define otbSARSeriesJudge_h

#include "otbSARSeriesSummary.h"
#include "otbSARVerdict.h"

namespace otb::sar
{

/** Decides from the peaks of a pixel's maps alone. */
class SeriesJudge
{
public:
  virtual ~SeriesJudge() = default;

  /** `summary` holds the row and the judge's margin. `best` takes the pair of windows that stands out most. */
  virtual void Judge(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
                     std::uint8_t* best) const = 0;
};

/** The paper's: the score is the peak as a z-score among all mapped values, and the threshold is given. */
class PublishedJudge : public SeriesJudge
{
public:
  PublishedJudge(const SceneWith<Frames>& scene, Index frames, const FrameMapper& mapper, double threshold,
                 Report& report);

  void Judge(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
             std::uint8_t* best) const override;

private:
  std::vector<double> m_Means;
  std::vector<double> m_Deviations;
  float m_Threshold;
};

} // namespace otb::sar

#endif
