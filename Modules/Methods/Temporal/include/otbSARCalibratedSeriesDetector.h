// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCalibratedSeriesDetector_h
#define otbSARCalibratedSeriesDetector_h

#include "otbSARSeriesDetector.h"

#include <optional>

namespace otb::sar
{

/** Holds the chance that a mover-free pixel's series is flagged.
 *
 * A peak is set against that of the scene's pixels of the same brightness, and against the noise around it where that
 * differs. The best of these contrasts over the windows is tested against a law that is fitted to their tail. */
class CalibratedSeriesDetector : public SeriesDetector
{
public:
  /** Throws Error if the scene has too few pixels with noise. */
  CalibratedSeriesDetector(const SceneWith<Frames>& scene, Index frames, const FrameMapper& mapper, Polarity polarity,
                           double pfa, Findings& findings);

  /** How far from a pixel the summary is read. */
  static Index Margin(int radius)
  {
    return 4 + Index{4} * radius;
  }

  void Detect(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
              std::uint8_t* best) const override;

  double SpeckleLooks() const override
  {
    return m_SpeckleLooks;
  }

private:
  /** The median of a quantity against brightness, both in dB. */
  struct Curve
  {
    std::vector<float> brightnesses;
    std::vector<float> values;
    float lastSlope = 0;

    /** Fits pairs of a brightness and a value. The slope stays from `leastSlope` to 1. */
    Curve(std::vector<std::array<float, 2>> points, float leastSlope);
    float operator()(float brightness) const;
  };

  void FitCurves(const std::vector<SeriesSummary>& sample, const Threads& threads);
  /** In dB: how much noisier than usual the pixels of a row are. NaN outside the summary. */
  std::vector<float> ExcessNoise(const SeriesSummary& summary, const Rect& row) const;
  struct Excesses
  {
    std::vector<float> own;
    std::vector<float> around;
  };
  Excesses ExcessesOf(const SeriesSummary& summary, const Rect& row) const;
  std::vector<float> NoiseLevels(const SeriesSummary& summary, const Rect& row,
                                 const std::vector<float>& brightness) const;
  void Contrasts(const SeriesSummary& summary, const Rect& row, float* contrast, std::uint8_t* best) const;

  Index m_Margin;
  double m_SpeckleLooks = 1;
  std::optional<Curve> m_Noise;
  /** How much of a slight excess around a pixel is its own too: 0 in an even scene. */
  float m_Trust = 0;
  /** For each pair of windows, the usual peak over the noise level. */
  std::vector<Curve> m_Peaks;
  /** Factors that give the contrasts of all windows the spread of the first. */
  std::vector<float> m_Weights;
  std::optional<CFARThreshold> m_Threshold;
};

} // namespace otb::sar

#endif
