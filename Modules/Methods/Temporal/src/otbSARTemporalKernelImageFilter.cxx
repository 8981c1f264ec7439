// SPDX-License-Identifier: Apache-2.0
#include "otbSARTemporalKernelImageFilter.h"

#include "otbSARFrameMapper.h"

namespace otb::sar
{

struct TemporalKernelImageFilter::State
{
  std::optional<FrameMapper> mapper;
};

TemporalKernelImageFilter::TemporalKernelImageFilter() : m_State(std::make_unique<State>())
{
  AddImageOutput<BandsImage>(LeftOut);
}

TemporalKernelImageFilter::~TemporalKernelImageFilter() = default;

Findings TemporalKernelImageFilter::EstimateStatistics()
{
  return PrepareMapper(m_State->mapper, SceneOfFrames(), GetFrameCount(), GetKernel(), m_LevelsFrames,
                       GetGreatestShift());
}

void TemporalKernelImageFilter::Generate(const Rect& /*region*/)
{
  m_State->mapper->WriteMap(Buffers(), ThreadsOf(*this), OutputBuffer<BandsImage>(0));
}

void TemporalKernelImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  SettingsPrinter{stream, indent}("LevelsFrames", m_LevelsFrames);
}

} // namespace otb::sar
