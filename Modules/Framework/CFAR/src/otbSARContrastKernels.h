// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARContrastKernels_h
#define otbSARContrastKernels_h

#include "otbSARDecibels.h"

namespace otb::sar
{

/** Ring samples are clamped to this, so that a quadrant of the largest ring sums within an int32. */
constexpr int RingSampleLimit = 120 * StepsPerDecibel;

/** A row's ring samples. Zeros, and pixels more than about `targetHeight` above their coarse level, take that level.
 * A height over 117 dB censors nothing. */
void CensorTargets(const FixedDecibel* decibels, const FixedDecibel* coarseLevels, Index count, int targetHeight,
                   FixedDecibel* samples);

/** Turns levels, in fixed-point steps, into the pixels' contrasts in dB. */
void LevelsToContrasts(const FixedDecibel* decibels, const float* levels, Index count, float* contrasts);

} // namespace otb::sar

#endif
