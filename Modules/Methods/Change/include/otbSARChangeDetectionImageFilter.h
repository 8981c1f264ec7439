// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChangeDetectionImageFilter_h
#define otbSARChangeDetectionImageFilter_h

#include "otbSARCFARImageFilter.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARDifference.h"
#include "otbSARRingMoments.h"

namespace otb::sar
{

enum class ChangeDirection
{
  Appear,
  Vanish,
  /** Each has half of the false-alarm rate. */
  Both
};

/** Finds what has appeared or vanished between two passes, with a CFAR test on the difference of their intensities.
 *
 * The statistic is \f$ z = s_{test} - a \, s_{ref} \f$, where s is an intensity and a is the Gain. Under the default
 * law, \f[ P(z > T) = \frac{k_2}{k_1 + k_2} \frac{2}{\Gamma(v)} (T / k_2)^{v/2} \, K_v(2 \sqrt{T / k_2}), \quad T \ge 0
 * \f] where v is the order of the Gamma texture, k1 and k2 are the scales of the negative and the positive side, and K
 * is the modified Bessel function. For what vanishes, k1 and k2 change places. otbSARDifferenceLaws.h has the other
 * laws.
 *
 * Estimator::Published takes the law from the moments of each pixel's ring. Estimator::Calibrated takes the level from
 * the ring, and the shape from all the scene's clutter of the same texture. See CFARImageFilter for the outputs.
 *
 * Source: Wang, Huang and Zhou, Journal on Communications, 2012, equation (11); docs/change.md has the departures. */
class ChangeDetectionImageFilter : public CFARImageFilter
{
public:
  using Self = ChangeDetectionImageFilter;
  using Superclass = CFARImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ChangeDetectionImageFilter, CFARImageFilter);

  /** Co-registered amplitudes. */
  void SetPasses(const FloatImage* reference, const FloatImage* test);

  /** The reference's intensity is multiplied by this. Unset, as by default, it is estimated. */
  otbSARSetMacro(Gain, std::optional<double>);
  /** The difference is averaged over a window of side 2 radius + 1. The default is 0. */
  itkSetMacro(Radius, int);
  otbSARSetMacro(Law, DifferenceLaw);
  otbSARSetMacro(Direction, ChangeDirection);

  /** The test intensity less the gain times the reference's, averaged. NaN where a pixel is left out. */
  FloatImage* GetDifferenceOutput();

  /** The peak is an amplitude of the pass that has the target. The kind is a ChangeDirection. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;
  int KindOf(Index x, Index y) const override;

protected:
  ChangeDetectionImageFilter();

  Findings Fit() override;
  double SpeckleLooks() const override
  {
    return m_Published ? 1 : m_Calibrated.SpeckleLooks();
  }
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Passes Buffers() const;
  bool Tests(ChangeDirection side) const;

  std::optional<double> m_Gain;
  int m_Radius = 0;
  DifferenceLaw m_Law = DifferenceLaw::Gamma;
  ChangeDirection m_Direction = ChangeDirection::Appear;

  std::optional<Difference> m_Difference;
  CalibratedCFAR m_Calibrated;
  std::optional<RingMoments> m_Published;
};

} // namespace otb::sar

#endif
