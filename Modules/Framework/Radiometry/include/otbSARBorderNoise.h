// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBorderNoise_h
#define otbSARBorderNoise_h

#include "otbSARScene.h"

#include <vector>

namespace otb::sar
{

/** The strips of low values, neither fill nor echo, that Sentinel-1 GRD products from before 2018 have along their
 * edges. Such a strip starts 25 dB under the scene, ends in a step of 12 dB that is straight for 128 lines, and has
 * no pixel 15 dB over it. A calm sea before a coast fails one of these.
 *
 * Reads a few small blocks of an image without any. Memory: a block of 4 MB. */
std::vector<Rect> FindBorderNoise(const Scene& amplitudes);

} // namespace otb::sar

#endif
