// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClassicalCFARImageFilter_h
#define otbSARClassicalCFARImageFilter_h

#include "otbSARAmplitudeDetector.h"
#include "otbSARClassicalDetector.h"

namespace otb::sar
{

/** The textbook CFAR detectors, each of which holds its rate on its own law alone.
 *
 * Estimator::Calibrated allows for the noise of a finite ring, and Estimator::Published does not. See CFARImageFilter
 * for the input and the outputs. */
class ClassicalCFARImageFilter : public AmplitudeDetector
{
public:
  using Self = ClassicalCFARImageFilter;
  using Superclass = AmplitudeDetector;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ClassicalCFARImageFilter, AmplitudeDetector);

  otbSARSetMacro(Method, CFARMethod);
  /** Unset, as by default, they are estimated for the whole scene. The two-parameter methods need none. */
  otbSARSetMacro(Looks, std::optional<double>);
  /** Whether the Gaussian method takes intensities, as by default, or amplitudes. */
  itkSetMacro(TakesIntensity, bool);

protected:
  ClassicalCFARImageFilter() = default;

  Findings Fit() override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

private:
  /** How the rate came out in a sample of the scene. */
  Findings CheckRate(const Scene& scene) const;

  CFARMethod m_Method = CFARMethod::CellAveraging;
  std::optional<double> m_Looks;
  bool m_TakesIntensity = true;
  std::optional<ClassicalDetector> m_Detector;
};

} // namespace otb::sar

#endif
