// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClassicalCFARImageFilter_h
#define otbSARClassicalCFARImageFilter_h

#include "otbSARAmplitudeDetector.h"
#include "otbSARCFARMethod.h"

namespace otb::sar
{

/** The textbook CFAR detectors, each of which holds its rate on its own law alone.
 *
 * A pixel of intensity x is detected if \f$ x > t \, Z \f$, where the level Z is the ring's mean (CA and K), the
 * greatest or the smallest mean of its four parts (GO, SO), or its upper quartile (OS). The two-parameter methods test
 * \f$ (y - \mu) / \sigma > t \f$, where mu and sigma are the ring's mean and deviation of y: the pixel's value for the
 * Gaussian method, and its logarithm for the log-normal and Weibull ones. The factor t follows from Pfa by
 * the law of the method. For CA on N pixels of one look, \f$ P_{fa} = (1 + t / N)^{-N} \f$.
 *
 * Estimator::Calibrated allows for the noise of a finite ring, and Estimator::Published does not. See CFARImageFilter
 * for the input and the outputs.
 *
 * These are the baselines of the papers behind the other detectors; docs/classical.md compares them. */
class ClassicalCFARImageFilter : public AmplitudeDetector
{
public:
  using Self = ClassicalCFARImageFilter;
  using Superclass = AmplitudeDetector;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ClassicalCFARImageFilter, AmplitudeDetector);

  otbSARSetGetMacro(Method, CFARMethod);
  /** The equivalent number of looks (ENL). Unset, as by default, it is estimated for the whole scene. The two-parameter
   * methods need none. */
  otbSARSetGetMacro(Looks, std::optional<double>);
  /** Whether the Gaussian method takes intensities, as by default, or amplitudes. */
  itkSetMacro(TakesIntensity, bool);
  itkGetConstMacro(TakesIntensity, bool);

protected:
  ClassicalCFARImageFilter();
  ~ClassicalCFARImageFilter() override;

  void CheckSettings() const override;
  Findings Fit() override;
  double SpeckleLooks() const override
  {
    return m_SceneLooks;
  }
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  /** How the rate came out in a sample of the scene. */
  Findings CheckRate(const Scene& scene) const;

  CFARMethod m_Method = CFARMethod::CellAveraging;
  std::optional<double> m_Looks;
  bool m_TakesIntensity = true;
  double m_SceneLooks = 1;
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
