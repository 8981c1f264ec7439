// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClassicalCFARImageFilter_h
#define otbSARClassicalCFARImageFilter_h

#include "otbSARCFARImageFilter.h"
#include "otbSARRingJudge.h"

namespace otb::sar
{

/** The textbook CFAR detectors, each of which holds its rate on its own law alone.
 *
 * Estimator::Calibrated allows for the noise of a finite ring, and Estimator::Published does not. See CFARImageFilter
 * for the input and the outputs. */
class ClassicalCFARImageFilter : public CFARImageFilter
{
public:
  using Self = ClassicalCFARImageFilter;
  using Superclass = CFARImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ClassicalCFARImageFilter, CFARImageFilter);

  /** Amplitudes. */
  void SetInput(const FloatImage* image);

  void SetMethod(CFARMethod method);
  /** Unset, as by default, they are estimated for the whole scene. The two-parameter methods need none. */
  void SetLooks(std::optional<double> looks);
  /** Whether the Gaussian method takes intensities, as by default, or amplitudes. */
  itkSetMacro(TakesIntensity, bool);

  Traits TraitsOf(Index x, Index y) const override;

protected:
  ClassicalCFARImageFilter();

  Report Fit() override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

private:
  using itk::ProcessObject::SetInput;

  PlaneView<const float> Amplitudes() const;
  /** How the rate came out in a sample of the scene. */
  Report CheckRate(const Scene& scene) const;

  CFARMethod m_Method = CFARMethod::CellAveraging;
  std::optional<double> m_Looks;
  bool m_TakesIntensity = true;
  std::optional<RingJudge> m_Judge;
};

} // namespace otb::sar

#endif
