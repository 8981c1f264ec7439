// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPixelFormat_h
#define otbSARPixelFormat_h

#include "otbSARPlane.h"

#include <optional>

namespace otb::sar
{

enum class PixelScale
{
  Amplitude,
  Intensity,
  Decibel,
  /** Two components in a row: the real and imaginary parts, or I and Q. */
  Complex
};

/** How to turn the components of a pixel into an amplitude. */
struct PixelFormat
{
  PixelScale scale = PixelScale::Amplitude;
  /** From 0. A complex band counts as two components. */
  int component = 0;
  /** The value is gain x stored + offset. */
  float gain = 1;
  float offset = 0;
  /** Compared with the stored value. */
  std::optional<float> noData;
  /** Leave out solid areas of fill, as products have for a border. Scattered zeros are data. */
  bool fillIsNoData = false;
  /** A stored value that stands for zero, as noise removal leaves to keep the logarithm finite. */
  std::optional<float> floor = std::nullopt;
};

/** Converts `count` pixels of `components` values each. No-data, NaN and infinities give NaN. Negative amplitudes and
 * intensities, as noise removal leaves them, give 0. Fill is not looked for. */
void ToAmplitude(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude);

/** The same for a complex format, with both parts kept. */
void ToComplex(const PixelFormat& format, const float* pixels, Index components, Index count, ComplexPixel* values);

} // namespace otb::sar

#endif
