// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTemporalKernelImageFilter_h
#define otbSARTemporalKernelImageFilter_h

#include "otbSARFramesFilter.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** Maps each pixel's series so that static clutter cancels, and a mover's crossing leaves two peaks.
 *
 * \f[ k_m = \sum_{i=1}^{W} |d_i| \exp(|d_i| / \eta) \f]
 * where d_i is the difference of the i-th smallest values of two windows of W frames, which start at frames m and
 * m + gap; and eta sets how much a large difference is favoured. The values are z-scores of the amplitudes, with one
 * mean and one deviation for the scene. The output has a band for each step m of each pair of windows.
 *
 * Source: Chen, Yang, Wang and Li, Journal of Radars, 2022, equation (4). */
class TemporalKernelImageFilter : public FramesFilter<SceneFilter>
{
public:
  using Self = TemporalKernelImageFilter;
  using Superclass = FramesFilter<SceneFilter>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(TemporalKernelImageFilter, SceneFilter);

  /** Whether frames that clearly differ in brightness are scaled to one level. Off by default. */
  itkSetMacro(LevelsFrames, bool);
  itkGetConstMacro(LevelsFrames, bool);

  BandsImage* GetMapOutput()
  {
    return OutputAs<BandsImage>(0);
  }

  Index GetMargin() const override
  {
    return GetKernel().radius;
  }

protected:
  TemporalKernelImageFilter();
  ~TemporalKernelImageFilter() override;

  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override
  {
    return 0;
  }

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  bool m_LevelsFrames = false;
  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
