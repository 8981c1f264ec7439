// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGMMDetectionImageFilter_h
#define otbSARGMMDetectionImageFilter_h

#include "otbSARAmplitudeDetector.h"

namespace otb::sar
{

/** Finds bright targets with a Gaussian-mixture CFAR.
 *
 * The threshold T is the root of
 * \f[ \sum_{m=1}^{M} w_m \, Q\left(\frac{T - \mu_m}{\sigma_m}\right) = P_{fa} \f]
 * where M is Components; w, mu and sigma are a component's weight, mean and deviation; and Q is the Gaussian tail.
 *
 * Estimator::Published fits one mixture to all the amplitudes by EM, and ignores the ring. Estimator::Calibrated fits a
 * mixture to the clutter's contrasts against the ring, for each kind of texture in the scene. See
 * CFARImageFilter for the input and the outputs.
 *
 * Source: Zhang, Tian and Huang, Journal of Image and Graphics, 2009, equation (10). Its closed form for T is wrong;
 * see docs/gmm.md. */
class GMMDetectionImageFilter : public AmplitudeDetector
{
public:
  using Self = GMMDetectionImageFilter;
  using Superclass = AmplitudeDetector;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(GMMDetectionImageFilter, AmplitudeDetector);

  static constexpr int DefaultComponents = 3;
  static constexpr int MaximumComponents = 10;

  /** The published estimator uses this many Gaussians; the calibrated one as many of them as the clutter calls for. */
  itkSetMacro(Components, int);
  itkGetConstMacro(Components, int);

  bool HasLocalThreshold() const override
  {
    return GetEstimator() == Estimator::Calibrated;
  }

protected:
  GMMDetectionImageFilter();
  ~GMMDetectionImageFilter() override;

  void CheckSettings() const override;
  Findings Fit() override;
  double SpeckleLooks() const override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Findings FitPublished(const Scene& scene);
  Findings FitCalibrated(const Scene& scene);

  int m_Components = DefaultComponents;
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
