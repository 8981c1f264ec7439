// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRingThresholds_h
#define otbSARRingThresholds_h

#include "otbSARRingLaws.h"
#include "otbSARCFARThreshold.h"

#include <optional>

#include <mutex>

namespace otb::sar
{

/** A threshold for each size of ring, since borders and masks cut rings short. Sizes are rounded down to one of a few,
 * and each threshold is made when it is first needed. */
class RingThresholds
{
public:
  static constexpr int FewestPixels = 4;
  static constexpr int MostParts = 4;

  /** `lawOf` takes the pixels of a part, and the number of parts. The values that Apply takes are a law's argument plus
   * `offset`. */
  RingThresholds(std::function<RingLaw(double, int)> lawOf, double offset, double fullCount, double pfa);

  /** Gives a pixel's threshold in dB above its level, from its place in the row and the law's argument there. */
  using Height = std::function<float(Index, float)>;

  /** `values` are overwritten. With too few pixels, or NaN, a pixel is not tested. `parts` may be null for one. Without
   * `heightOf`, the values are ratios of powers. */
  void Apply(const Rect& row, float* values, const float* counts, const std::uint8_t* parts, const Decisions& decisions,
             const Height& heightOf = {}) const;

private:
  struct Slot
  {
    std::once_flag made;
    std::optional<CFARThreshold> threshold;
  };

  const CFARThreshold& ThresholdOf(std::size_t size, int parts) const;

  std::function<RingLaw(double, int)> m_LawOf;
  double m_Offset;
  double m_Pfa;
  /** The sizes of ring that have a threshold, from the largest down. */
  std::vector<float> m_Counts;
  mutable std::vector<Slot> m_Slots;
};

} // namespace otb::sar

#endif
