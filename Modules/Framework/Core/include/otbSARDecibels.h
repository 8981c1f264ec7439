// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDecibels_h
#define otbSARDecibels_h

#include "otbSARPlane.h"

#include <algorithm>
#include <cstdint>

namespace otb::sar
{

/** Decibels in fixed point. Sums of them are exact, so they do not depend on how the image was split. */
using FixedDecibel = std::int16_t;

constexpr int StepsPerDecibel = 64;
constexpr FixedDecibel FixedLimit = 500 * StepsPerDecibel;
constexpr FixedDecibel FixedLeftOut = -32768;
constexpr FixedDecibel FixedZero = -32767;

/** Stands for the logarithm of zero: lower than that of any float. */
constexpr float DecibelsOfZero = -1000;

/** 20 log10(amplitude), within 2e-4 dB. NaN and infinities give NaN; zero, subnormal and negative amplitudes give
 * DecibelsOfZero. */
void ToDecibels(const float* amplitude, Index count, float* decibels);

/** As ToDecibels, less `reference`, rounded to a step and clamped to FixedLimit. NaN gives FixedLeftOut, and zero
 * FixedZero. */
void ToFixedDecibels(const float* amplitude, Index count, float reference, FixedDecibel* fixed);

/** How many pixels of a rectangle are not left out. */
Index CountKept(const PlaneView<const FixedDecibel>& contrast, const Rect& rect);

/** The bin of a histogram in which a threshold in dB lies. */
inline int BinOfThreshold(double decibels)
{
  return static_cast<int>(std::min<double>(decibels * StepsPerDecibel, FixedLimit));
}

} // namespace otb::sar

#endif
