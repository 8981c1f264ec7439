// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChannelsFilter_h
#define otbSARChannelsFilter_h

#include "otbSARMoverChoices.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

struct Channels;

/** Adds to a SceneFilter the inputs and the settings of an along-track pair. */
template <class TFilter>
class ChannelsFilter : public TFilter
{
public:
  static constexpr int DefaultRadius = 1;

  /** Co-registered. NaN in the real part marks a pixel to leave out. */
  void SetChannels(const ComplexImage* fore, const ComplexImage* aft)
  {
    this->SetImageInput(0, fore);
    this->SetImageInput(1, aft);
  }

  /** The interferogram is averaged over a window of side 2 radius + 1. */
  otbSARSetGetMacro(Radius, int);
  otbSARSetGetMacro(Balancing, Balancing);

protected:
  ChannelsFilter()
  {
    this->SetNumberOfRequiredInputs(2);
  }

  /** A template, so that this header needs no more than the name of its result. */
  template <class TChannels = Channels>
  TChannels Buffers() const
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

  int m_Radius = DefaultRadius;
  Balancing m_Balancing = Balancing::Local;
};

} // namespace otb::sar

#endif
