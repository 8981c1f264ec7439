// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChannelOptions_h
#define otbSARChannelOptions_h

#include "otbSARChannelBalance.h"
#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSARInterferogram.h"

namespace otb::sar
{

/** Adds to an application the inputs and options of an along-track pair. */
template <class TApplication>
class WithChannels : public TApplication
{
protected:
  static constexpr const char* Paper =
      "Shi et al., A novel dual-SAR CFAR detecting method based on joint metrics of interferogram's magnitude and "
      "phase for slow ground moving targets, Acta Electronica Sinica 40(11), 2012.";

  void AddChannels()
  {
    this->AddImageInput("in1", "Fore channel",
                        "The single-look complex image of the antenna that leads: a complex band, or I and Q bands.");
    this->AddImageInput("in2", "Aft channel", "That of the antenna that trails, co-registered with the first.");
  }

  void AddInterferogramOptions()
  {
    this->AddNumber("radius", "Averaging radius", Text(Interferogram::DefaultRadius),
                    Text("The interferogram is averaged over a square of twice this many pixels plus one a side, best "
                         "the size of a mover. From 0 to ",
                         Interferogram::MaximumRadius, "."));
    this->AddChoices("balance", "Balancing",
                     "How the gain and the phase of the clutter are made equal in the channels.",
                     {{"local", "Follow their slow changes across the scene"},
                      {"global", "One gain and one phase offset, which keeps currents and other wide motion"},
                      {"none", "Take the channels as they are"}});
  }

  template <class TFilter>
  void ConnectChannels(TFilter& filter)
  {
    filter.SetRadius(this->GetInteger("radius", 0, Interferogram::MaximumRadius));
    filter.SetBalancing(this->template GetChoice<Balancing>("balance"));
    const std::vector<ComplexImage*> channels = this->ReadComplex({"in1", "in2"});
    filter.SetChannels(channels[0], channels[1]);
  }
};

} // namespace otb::sar

#endif
