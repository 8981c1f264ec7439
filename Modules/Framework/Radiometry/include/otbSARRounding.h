// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRounding_h
#define otbSARRounding_h

#include "otbSARScene.h"

#include <vector>

namespace otb::sar
{

/** The amplitudes of a rectangle that are finite and above zero. */
std::vector<float> EchoesIn(const PlaneView<const float>& amplitude, const Rect& rect);

/** The spacing of the values around their median, if they are coarsely rounded; else 0. */
float RoundingStep(const std::vector<float>& values, float median);

/** The rounding step of a scene's typical block. */
float RoundingStep(const Scene& scene);

/** Moves each contrast to a place within the rounding step of its amplitude. Rounded amplitudes would give the
 * histogram teeth, which no law fits. */
void UndoRounding(const Rect& row, const float* amplitude, float step, float* contrast);

} // namespace otb::sar

#endif
