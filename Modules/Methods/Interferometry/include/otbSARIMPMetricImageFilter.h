// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPMetricImageFilter_h
#define otbSARIMPMetricImageFilter_h

#include "otbSARSceneFilter.h"
#include "otbSARChannelsFilter.h"

namespace otb::sar
{

/** Computes the IMP metric of an along-track interferometric (ATI) pair, which is near zero for all that stands still.
 *
 * \f[ I = \langle z_1 z_2^* \rangle, \quad \xi = |I| / \sqrt{C_{11} C_{22}}, \quad \psi = \arg I, \quad
 *     \zeta = \xi \, (1 - \cos\psi) \f]
 * where z1 and z2 are the fore and the aft channel, after balancing; <> is the mean over those pixels of a window
 * that are not left out; and C11 and C22 are the channels' mean powers over the scene. The outputs are zeta, xi, psi
 * and the coherence. They are NaN where either input is.
 *
 * Source: Shi et al., Acta Electronica Sinica, 2012. */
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
  ~IMPMetricImageFilter() override;

  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override;

private:
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
