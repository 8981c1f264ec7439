// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChannelsFilter_h
#define otbSARChannelsFilter_h

#include "otbSARInterferogram.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** Adds to a SceneFilter the inputs and the settings of an along-track pair. */
template <class TFilter>
class ChannelsFilter : public TFilter
{
public:
  void SetChannels(const ComplexImage* fore, const ComplexImage* aft)
  {
    this->SetImageInput(0, fore);
    this->SetImageInput(1, aft);
  }

  /** The interferogram is averaged over a window of side 2 radius + 1. */
  otbSARSetMacro(Radius, int);
  otbSARSetMacro(Balancing, Balancing);

protected:
  ChannelsFilter()
  {
    this->SetNumberOfRequiredInputs(2);
  }

  Channels Buffers() const
  {
    return {BufferOf(this->template InputAs<ComplexImage>(0)), BufferOf(this->template InputAs<ComplexImage>(1))};
  }

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override
  {
    TFilter::PrintSelf(stream, indent);
    const SettingsPrinter print{stream, indent};
    print("Radius", m_Radius);
    print("Balancing", m_Balancing, {"local", "global", "none"});
  }

  int m_Radius = Interferogram::DefaultRadius;
  Balancing m_Balancing = Balancing::Local;
};

} // namespace otb::sar

#endif
