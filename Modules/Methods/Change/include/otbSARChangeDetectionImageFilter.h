// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChangeDetectionImageFilter_h
#define otbSARChangeDetectionImageFilter_h

#include "otbSARPassesFilter.h"
#include "otbSARDifferenceLaw.h"

namespace otb::sar
{

/** Finds what has appeared or vanished between two passes, with a CFAR test on the difference of their intensities.
 *
 * The statistic is \f$ z = s_{test} - a \, s_{ref} \f$, where s is an intensity and a is the Gain. Under the default
 * law, \f[ P(z > T) = \frac{k_2}{k_1 + k_2} \frac{2}{\Gamma(v)} (T / k_2)^{v/2} \, K_v(2 \sqrt{T / k_2}), \quad T \ge 0
 * \f] where v is the order of the Gamma texture, k1 and k2 are the scales of the negative and the positive side, and K
 * is the modified Bessel function. For what vanishes, k1 and k2 change places. docs/change.md has the other
 * laws.
 *
 * Estimator::Published takes the law from the moments of each pixel's ring. Estimator::Calibrated takes the level from
 * the ring, and the shape from all the scene's clutter of the same texture, and damps steady scatterers. See
 * CFARImageFilter for the outputs; the difference is z, averaged.
 *
 * Source: Wang, Huang and Zhou, Journal on Communications, 2012, equation (11); docs/change.md has the departures. */
class ChangeDetectionImageFilter : public PassesFilter
{
public:
  using Self = ChangeDetectionImageFilter;
  using Superclass = PassesFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ChangeDetectionImageFilter, PassesFilter);

  /** The difference is averaged over a window of side 2 radius + 1. The default is 0. */
  itkSetMacro(Radius, int);
  itkGetConstMacro(Radius, int);
  otbSARSetGetMacro(Law, DifferenceLaw);

  ObjectAttributes AttributesOf(Index x, Index y) const override;
  int KindOf(Index x, Index y) const override;

protected:
  ChangeDetectionImageFilter();
  ~ChangeDetectionImageFilter() override;

  void CheckSettings() const override;
  Findings FitTo(const PassSample& sample) override;
  double SpeckleLooks() const override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  int m_Radius = 0;
  DifferenceLaw m_Law = DifferenceLaw::Gamma;

  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
