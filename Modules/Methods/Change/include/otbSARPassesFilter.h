// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPassesFilter_h
#define otbSARPassesFilter_h

#include "otbSARCFARImageFilter.h"

namespace otb::sar
{

struct Passes;
struct PassSample;

enum class ChangeDirection
{
  Appear,
  Vanish,
  /** Each has half of the false-alarm rate. */
  Both
};

/** The base of the detectors that compare two passes. The kind of a detection is a ChangeDirection. */
class PassesFilter : public CFARImageFilter
{
public:
  using Self = PassesFilter;
  using Superclass = CFARImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(PassesFilter, CFARImageFilter);

  /** Co-registered amplitudes. */
  void SetPasses(const FloatImage* reference, const FloatImage* test);

  /** The reference's intensity is multiplied by this. Unset, as by default, it is estimated. */
  otbSARSetGetMacro(Gain, std::optional<double>);
  otbSARSetGetMacro(Direction, ChangeDirection);
  /** Whether the test image was put on the grid by taking the nearest pixels, so that half a pixel of shift is no
   * fault. Off by default. */
  itkSetMacro(Resampled, bool);
  itkGetConstMacro(Resampled, bool);

  /** How the test image differs from the reference, after smoothing. NaN where a pixel is left out. */
  FloatImage* GetDifferenceOutput();

protected:
  PassesFilter();

  void CheckSettings() const override;
  /** \cond */
  virtual Findings FitTo(const PassSample& sample) = 0;

  Passes Buffers() const;
  /** Has no data if the output is off. */
  PlaneView<float> DifferenceBuffer();
  /** For appearing and for vanishing, whether it is sought. */
  std::array<bool, 2> Sides() const;
  /** Tells the gain, and warns of a given one that is far from the estimate. */
  Findings DescribeGain(double estimate) const;
  /** \endcond */

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Findings Fit() final;

  std::optional<double> m_Gain;
  ChangeDirection m_Direction = ChangeDirection::Appear;
  bool m_Resampled = false;
};

} // namespace otb::sar

#endif
