// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARHistogram_h
#define otbSARHistogram_h

#include "otbSARDecibels.h"

#include <array>
#include <cstdint>
#include <vector>

namespace otb::sar
{

/** Counts of every fixed-point decibel value. FixedZero counts as the lowest value; FixedLeftOut does not count. */
class DecibelHistogram
{
public:
  void Add(FixedDecibel value)
  {
    ++m_Counts[value - FixedLeftOut];
  }

  void Add(const FixedDecibel* values, Index count);
  void Merge(const DecibelHistogram& other);

  /** How many values lie in [first, last). */
  Index Count(int first, int last) const;

  Index Total() const;

  /** The least value that `share` of the non-zero pixels do not exceed. */
  int QuantileOfNonZero(double share) const;

  /** The mean of the non-zero pixels in dB, and their second and third central moments. */
  std::array<double, 3> Cumulants() const;

private:
  std::vector<Index> m_Counts = std::vector<Index>(1 << 16);
};

/** Counts amplitudes of any magnitude in bins under 0.4 % wide, and keeps each bin's exact mean. It adds integers
 * only, so the order of the pixels does not matter. */
class AmplitudeHistogram
{
public:
  struct Bin
  {
    double mean;
    double count;
  };

  /** Skips NaN and infinities, and counts negative values as zero. */
  void Add(const float* amplitude, Index count);

  void Merge(const AmplitudeHistogram& other);

  /** The bins that hold something, in rising order. */
  std::vector<Bin> Bins() const;

private:
  // A bin is a float's exponent and leading mantissa bits; the other bits are its remainder.
  static constexpr int RemainderBits = 15;

  struct BinSums
  {
    std::uint64_t count = 0;
    std::uint64_t remainders = 0;
  };

  std::vector<BinSums> m_Sums = std::vector<BinSums>(1U << (31 - RemainderBits));
};

} // namespace otb::sar

#endif
