// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARValueProfile_h
#define otbSARValueProfile_h

#include "otbSARScene.h"

#include <optional>

namespace otb::sar
{

/** The shape of one component's values: medians over small blocks, which neither targets nor coasts nor fill move. */
struct ValueProfile
{
  /** The 5th, 50th and 95th percentiles of the most typical block. */
  double low = 0;
  double median = 0;
  double high = 0;
  double negativeShare = 0;
  /** (high + low - 2 median) / (high - low). */
  double skew = 0;
  /** The lowest stored value, if many pixels have it and next to none the one above. */
  std::optional<float> floor = std::nullopt;
  double zeroShare = 0;
  /** Zeros stand alone among the other values, and next to none of those comes within 3 of zero. */
  bool hasStrayZeros = false;
};

constexpr float CommonFill = -9999;

/** Zeros and no-data do not count. Gives nothing if no block has values that differ. */
std::optional<ValueProfile> ProfileValues(const Scene& scene, int component, std::optional<float> noData);

} // namespace otb::sar

#endif
