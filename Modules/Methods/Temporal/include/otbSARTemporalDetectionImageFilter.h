// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTemporalDetectionImageFilter_h
#define otbSARTemporalDetectionImageFilter_h

#include "otbSARCFARImageFilter.h"
#include "otbSARFramesFilter.h"

namespace otb::sar
{

enum class TemporalRule
{
  /** A pixel above the threshold counts if its neighbours along azimuth were crossed in turn. */
  Neighbourhood,
  Threshold
};

/** Single-channel ground moving target indication (GMTI): finds weak movers in a sequence of frames.
 *
 * The statistic is the peak \f$ \max_m k_m \f$ of the map of TemporalKernelImageFilter. Estimator::Published flags
 * \f[ (\max_m k_m - \mu) / \sigma > threshold \f]
 * where mu and sigma are the mean and the deviation of k over the scene.
 * Estimator::Calibrated holds Pfa for each pixel's series. Neither uses the ring. The
 * TemporalRule then decides which flagged pixels count. See CFARImageFilter for the outputs.
 *
 * Source: Chen, Yang, Wang and Li, Journal of Radars, 2022; docs/temporal.md has the departures. */
class TemporalDetectionImageFilter : public FramesFilter<CFARImageFilter>
{
public:
  using Self = TemporalDetectionImageFilter;
  using Superclass = FramesFilter<CFARImageFilter>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(TemporalDetectionImageFilter, CFARImageFilter);

  static constexpr double DefaultSeriesPfa = 3e-4;

  struct Decision
  {
    TemporalRule rule = TemporalRule::Neighbourhood;
    Polarity polarity = Polarity::Any;
    Axis azimuth = Axis::Rows;
    /** The z-score that the published estimator flags. */
    double threshold = 9;
  };
  otbSARSetGetMacro(Decision, Decision);

  /** See TemporalKernelImageFilter. */
  BandsImage* GetMapOutput();
  /** At each detection, when the mover crossed it, in frames from 1. NaN elsewhere. */
  FloatImage* GetTimeOutput();

  bool ScoresAreProbabilities() const override
  {
    return GetEstimator() == Estimator::Calibrated;
  }

  /** The peak is the greatest amplitude of any frame. Least and Greatest are crossing times, in frames from 1. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;
  /** \cond */
  /** How one mover passed some detected pixels. */
  struct ObjectMotion
  {
    /** When it was at their centroid, in frames from 0. */
    double time;
    /** In pixels a frame. */
    double alongAzimuth;
    double across;
  };
  /** `variance` is that of the pixels' places along azimuth. Nothing unless their fits agree, and they were crossed in
   * about the time that this velocity takes: a lane of traffic or a speck has none. */
  static std::optional<ObjectMotion> ObjectMotionOf(const ObjectAttributes& attributes, double variance);
  /** \endcond */

  bool HasLocalThreshold() const override
  {
    return GetEstimator() == Estimator::Calibrated;
  }

protected:
  TemporalDetectionImageFilter();
  ~TemporalDetectionImageFilter() override;

  void CheckSettings() const override;
  Findings Fit() override;
  double SpeckleLooks() const override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Index DetectorMargin() const;
  Index RuleMargin() const;
  /** Empty for a pixel that is left out or outside the image. */
  std::vector<float> SeriesAt(Index x, Index y) const;
  void FindCrossings(const Rect& row, const std::uint8_t* best);
  void ApplyRule(const Rect& row, std::uint8_t* mask) const;
  void FindMotions(const Rect& row, const std::uint8_t* mask);
  float CrossingTime(Index x, Index y) const;

  Decision m_Decision;
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
