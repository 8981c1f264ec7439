// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARStatisticDetector_h
#define otbSARStatisticDetector_h

#include "otbSARAmplitudeDetector.h"

#include <optional>

namespace otb::sar
{

/** A family of laws for the square of a statistic on clutter. Its scale is fitted too, and needs no parameter. */
struct ClutterLaw
{
  /** For the log. */
  std::string name;
  /** Where the fit starts. Any real values must give a law, so take the logarithm of what must be positive. */
  std::vector<double> parameters;
  /** ln P(X > x), for any x > 0. It is called from several threads. */
  std::function<double(const std::vector<double>& parameters, double x)> logSurvival;
};

/** The base of a plug-in's detector of one image. It needs only a statistic that is high on targets.
 *
 * Each pixel's statistic is set against its level in the ring. The law of these contrasts is learnt from the scene, for
 * each kind of texture and with the targets kept out, and gives the threshold for Pfa. Streaming, threads, scores and
 * warnings come with it. There is no Estimator::Published. See CFARImageFilter for the input and the outputs. */
class StatisticDetector : public AmplitudeDetector
{
public:
  using Self = StatisticDetector;
  using Superclass = AmplitudeDetector;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(StatisticDetector, AmplitudeDetector);

  static constexpr int MaximumStatisticRadius = 100;

protected:
  StatisticDetector();
  ~StatisticDetector() override;

  /** How far from a pixel ComputeStatistic reads. */
  virtual int StatisticRadius() const = 0;

  /** Fills all of `statistic.rect`. `amplitudes` holds that and the radius around it, with NaN for each pixel that is
   * left out or outside the image.
   *
   * The statistic is an amplitude: finite, not negative, and doubled if the image is. NaN leaves a pixel untested, and
   * a pixel that is left out stays so. It must not depend on the rectangle. This is called from several threads at
   * once. */
  virtual void ComputeStatistic(const PlaneView<const float>& amplitudes, const PlaneView<float>& statistic) const = 0;

  /** By default there is none, and the Gaussian mixture of GMMDetectionImageFilter is fitted, which follows most laws.
   */
  virtual std::optional<ClutterLaw> Law() const;

  void CheckSettings() const override;

private:
  Findings Fit() final;
  double SpeckleLooks() const final;
  Index DetectionMargin() const final;
  Index DetectionBytesPerPixel() const final;
  void Detect(const Rect& region, const Decisions& decisions) final;

  /** The view lasts until the next call. */
  PlaneView<const float> StatisticOf(const PlaneView<const float>& amplitudes, const Rect& region);
  void ComputeBlock(const PlaneView<const float>& amplitudes, const Rect& block) const;

  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
