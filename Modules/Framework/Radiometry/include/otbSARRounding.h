// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRounding_h
#define otbSARRounding_h

#include "otbSARScene.h"

#include <vector>

namespace otb::sar
{

/** The amplitudes of a rectangle that are finite and above zero. */
std::vector<float> EchoesIn(const PlaneView<const float>& amplitude, const Rect& rect);

/** How amplitudes are rounded. */
struct Rounding
{
  /** The spacing of the values around their median, if they are coarsely rounded; else 0. */
  float step = 0;
  float median = 1;
  /** The spacing grows with the amplitude, as when decibels were rounded. */
  bool isOfDecibels = false;
  /** Over how many steps Undo spreads a value. */
  float ditheredSteps = 1;

  /** Reorders the echoes, and needs one. */
  static Rounding Of(std::vector<float>& echoes);

  /** Of the roundings of several blocks, the one of median coarseness. */
  static Rounding Typical(std::vector<Rounding> blocks);

  /** The step over an amplitude. */
  float ShareAt(float amplitude) const
  {
    const float greater = step < amplitude ? amplitude : step;
    return step / (isOfDecibels ? median : greater);
  }

  /** Moves each contrast to a place within the rounding step of its amplitude. Rounded amplitudes would give the
   * histogram teeth, which no law fits. */
  void Undo(const Rect& row, const float* amplitude, float* contrast) const;
};

/** The rounding step of a scene's typical block. */
float RoundingStep(const Scene& scene);

} // namespace otb::sar

#endif
