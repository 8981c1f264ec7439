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
  /** The component to read, from 0. A complex band counts as two components. */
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
  /** A stored zero is far brighter than the clutter, as in dB. It may then be a clipped target. */
  bool isZeroBright = false;

  /** The components that make one value. */
  Index Parts() const
  {
    return scale == PixelScale::Complex ? 2 : 1;
  }
};

/** Stored values up to this have no echo in them. */
float HighestFill(const PixelFormat& format);

/** Converts `count` pixels of `components` values each. No-data, NaN and infinities give NaN. Negative amplitudes and
 * intensities, as noise removal leaves them, give 0. Returns whether any value may be fill, which is not looked for. */
bool ToAmplitude(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude);

/** As ToAmplitude, for a complex format, with both parts kept. */
bool ToComplex(const PixelFormat& format, const float* pixels, Index components, Index count, ComplexPixel* values);

} // namespace otb::sar

#endif
