// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARKernelSettings_h
#define otbSARKernelSettings_h

#include "otbSARPlane.h"

#include <vector>

namespace otb::sar
{

/** Two windows of `length` frames, which start `gap` frames apart. */
struct WindowPair
{
  static constexpr int MaximumLength = 500;

  int length = 20;
  int gap = 20;

  Index Steps(Index frames) const
  {
    return frames - length - gap + 1;
  }
  /** The time midway between the windows at step 0, in frames from 0. */
  double Middle() const
  {
    return (length + gap - 1) / 2.0;
  }
};

/** The settings of the temporal kernel. */
struct KernelSettings
{
  static constexpr std::size_t MostWindows = 8;
  static constexpr int MaximumRadius = 5;
  static constexpr int MaximumFrames = MostFrames;

  std::vector<WindowPair> windows{{}};
  double eta = 10;
  /** Each frame is first averaged over a window of side 2 radius + 1. */
  int radius = 0;

  /** \cond */
  /** The steps of all pairs of windows together. */
  Index Steps(Index frames) const;
  /** The fewest frames that give a step. */
  Index FewestFrames() const;
  /** Throws Error unless the settings suit this many frames. */
  void Check(Index frames) const;
  /** \endcond */
};

/** Which crossings count: a pixel may brighten under an echo, or darken under a shadow. */
enum class Polarity
{
  Any,
  Bright,
  Dark
};

} // namespace otb::sar

#endif
