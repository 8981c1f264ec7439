// SPDX-License-Identifier: Apache-2.0
// The inputs and options of an along-track interferometric (ATI) pair.
#ifndef otbSARChannelOptions_h
#define otbSARChannelOptions_h

#include "otbSARChannelsFilter.h"
#include "otbSARError.h"
#include "otbSAROptions.h"
#include "otbSARInterferogram.h"

namespace otb::sar
{

inline constexpr const char* IMPPaper =
    "Shi et al., A novel dual-SAR CFAR detecting method based on joint metrics of interferogram's magnitude and "
    "phase for slow ground moving targets, Acta Electronica Sinica 40(11), 2012.";

inline void AddChannelInputs(Options& options)
{
  options.AddImageInput("in1", "Fore channel",
                        "The single-look complex image of the antenna that leads: a complex band, or I and Q bands.");
  options.AddImageInput("in2", "Aft channel", "That of the antenna that trails, co-registered with the first.");
}

inline void AddInterferogramOptions(Options& options)
{
  options.AddNumber("radius", "Averaging radius", Text(ChannelsFilter<SceneFilter>::DefaultRadius),
                    Text("The interferogram is averaged over a square of twice this many pixels plus one a side, best "
                         "the size of a mover. From 0 to ",
                         Interferogram::MaximumRadius, "."));
  options.AddChoices("balance", "Balancing",
                     "How the gain and the phase of the clutter are made equal in the channels.",
                     {{"local", "Follow their slow changes across the scene"},
                      {"global", "One gain and one phase offset, which keeps currents and other wide motion"},
                      {"none", "Take the channels as they are"}});
}

template <class TFilter>
void ConfigureInterferogram(const Options& options, ChannelsFilter<TFilter>& filter)
{
  filter.SetRadius(options.GetInteger("radius", 0, Interferogram::MaximumRadius));
  filter.SetBalancing(options.GetChoice<Balancing>("balance"));
}

} // namespace otb::sar

#endif
