// SPDX-License-Identifier: Apache-2.0
#include "otbSARKernelSettings.h"

#include "otbSARError.h"

#include <numeric>

namespace otb::sar
{

Index KernelSettings::Steps(Index frames) const
{
  return std::accumulate(windows.begin(), windows.end(), Index{0},
                         [&](Index sum, const WindowPair& pair) { return sum + pair.Steps(frames); });
}

Index KernelSettings::FewestFrames() const
{
  return std::accumulate(windows.begin(), windows.end(), Index{MaximumFrames},
                         [](Index fewest, const WindowPair& pair)
                         { return std::min<Index>(fewest, pair.length + pair.gap); });
}

void KernelSettings::Check(Index frames) const
{
  CheckRange("The number of window lengths", static_cast<double>(windows.size()), 1, MostWindows);
  CheckRange("Eta", eta, 0.1, 1e6);
  CheckRange("The smoothing radius", radius, 0, MaximumRadius);
  CheckRange("The number of frames", static_cast<double>(frames), 1, MaximumFrames);
  for (const WindowPair& pair : windows)
  {
    CheckRange("The window length", pair.length, 1, WindowPair::MaximumLength);
    CheckRange("The gap", pair.gap, 1, WindowPair::MaximumLength);
    if (pair.Steps(frames) < 1)
    {
      throw Error("There are too few frames: windows of ", pair.length, " frames that start ", pair.gap, " apart need ",
                  pair.length + pair.gap, ", and there are ", frames, ". Lower -length and -gap, or give more frames.");
    }
  }
}

} // namespace otb::sar
