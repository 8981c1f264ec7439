// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTemporalKernelImageFilter_h
#define otbSARTemporalKernelImageFilter_h

#include "otbSARFramesFilter.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** Maps each pixel's series with the kernel of Chen et al. (Journal of Radars, 2022), after scene-wide z-scores. The
 * output has one band for each step of each pair of windows. */
class TemporalKernelImageFilter : public FramesFilter<SceneFilter>
{
public:
  using Self = TemporalKernelImageFilter;
  using Superclass = SceneFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(TemporalKernelImageFilter, SceneFilter);

  /** Whether frames that clearly differ in brightness are scaled to one level. Off by default. */
  itkSetMacro(LevelsFrames, bool);

  BandsImage* GetMapOutput()
  {
    return OutputAs<BandsImage>(0);
  }

  Index GetMargin() const override
  {
    return GetKernel().radius;
  }

protected:
  TemporalKernelImageFilter()
  {
    AddImageOutput<BandsImage>(LeftOut);
  }

  Findings EstimateStatistics() override
  {
    return PrepareMapper(m_LevelsFrames);
  }

  void Generate(const Rect& /*region*/) override
  {
    Mapper().WriteMap(Buffers(), ThreadsOf(*this), OutputBuffer<BandsImage>(0));
  }

  Index WorkingBytesPerPixel() const override
  {
    return 0;
  }

private:
  bool m_LevelsFrames = false;
};

} // namespace otb::sar

#endif
