// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPMetricImageFilter_h
#define otbSARIMPMetricImageFilter_h

#include "otbSARInterferogram.h"
#include "otbSARSceneFilter.h"
#include "otbSARChannelsFilter.h"

#include <optional>

namespace otb::sar
{

/** The IMP metric of Shi et al. (Acta Electronica Sinica, 2012), and what it is made of.
 *
 * I is the window mean of fore times the conjugate of aft, over the pixels that are not left out. Its magnitude over
 * the scene's power is xi, its phase is psi, and the metric is zeta = xi (1 - cos psi). Outputs are NaN where either
 * input is. */
class IMPMetricImageFilter : public ChannelsFilter<SceneFilter>
{
public:
  using Self = IMPMetricImageFilter;
  using Superclass = ChannelsFilter<SceneFilter>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(IMPMetricImageFilter, SceneFilter);

  FloatImage* GetMetricOutput();
  FloatImage* GetMagnitudeOutput();
  FloatImage* GetPhaseOutput();
  /** |I| over the powers in the same window. */
  FloatImage* GetCoherenceOutput();

  Index GetMargin() const override;

protected:
  IMPMetricImageFilter();

  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override;

private:
  std::optional<Interferogram> m_Interferogram;
};

} // namespace otb::sar

#endif
