// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeriesDetector_h
#define otbSARSeriesDetector_h

#include "otbSARSeriesSummary.h"
#include "otbSARCFARThreshold.h"

namespace otb::sar
{

/** Decides from the peaks of a pixel's maps alone. */
class SeriesDetector
{
public:
  virtual ~SeriesDetector() = default;

  /** `summary` holds the row and the detector's margin. `best` takes the pair of windows that stands out most. */
  virtual void Detect(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
                      std::uint8_t* best) const = 0;

  /** See CFARImageFilter::SpeckleLooks. */
  virtual double SpeckleLooks() const
  {
    return 1;
  }
};

/** The rule of Chen et al.: the score is the peak as a z-score among all mapped values, and the threshold is given. */
class PublishedSeriesDetector : public SeriesDetector
{
public:
  PublishedSeriesDetector(const SceneWith<Frames>& scene, Index frames, const FrameMapper& mapper, double threshold,
                          Findings& findings);

  void Detect(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
              std::uint8_t* best) const override;

private:
  std::vector<double> m_Means;
  std::vector<double> m_Deviations;
  float m_Threshold;
};

} // namespace otb::sar

#endif
