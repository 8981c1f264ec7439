// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGMMDetectionImageFilter_h
#define otbSARGMMDetectionImageFilter_h

#include "otbSARAmplitudeDetector.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARGaussianMixture.h"

namespace otb::sar
{

/** The Gaussian-mixture CFAR of Zhang, Tian and Huang (Journal of Image and Graphics, 2009).
 *
 * Estimator::Published fits one mixture to all the amplitudes by EM, and ignores the ring. Estimator::Calibrated fits
 * a TailLaw to the contrasts against the ring, for each kind of texture in the scene. See CFARImageFilter for the
 * input, the outputs and the streaming. */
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

  /** After a published fit: the mixture of the amplitudes. */
  itkGetConstReferenceMacro(AmplitudeMixture, GaussianMixture);

protected:
  GMMDetectionImageFilter() = default;

  Findings Fit() override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

private:
  Findings FitPublished(const Scene& scene);
  Findings FitCalibrated(const Scene& scene);

  int m_Components = DefaultComponents;
  GaussianMixture m_AmplitudeMixture;
  std::optional<CFARThreshold> m_PublishedThreshold;
  CalibratedCFAR m_Calibrated;
};

} // namespace otb::sar

#endif
