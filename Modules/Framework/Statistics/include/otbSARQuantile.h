// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuantile_h
#define otbSARQuantile_h

#include "otbSARVectorised.h"

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

namespace otb::sar
{

/** The value below which `share` of the values lie. Reorders them. Needs at least one value, and no NaN. */
template <class T>
T Quantile(std::vector<T>& values, double share)
{
  const auto rank = std::min(values.size() - 1, static_cast<std::size_t>(share * static_cast<double>(values.size())));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

/** As Quantile at 0.5, for up to 64 values, which stay in place. To rank them all by counting has no branch to miss,
 * and is quicker than to select. */
template <class T>
T MedianOfFew(const T* values, int count)
{
  constexpr int most = 64;
  return Vectorised(
      [=]
      {
        std::array<T, most> padded{};
        std::fill(std::copy_n(values, count, padded.begin()), padded.end(), std::numeric_limits<T>::infinity());
        std::array<T, most> ranks{};
        for (int other = 0; other < count; ++other)
        {
          for (int i = 0; i < most; ++i)
          {
            ranks[i] = values[other] < padded[i] ? ranks[i] + 1 : ranks[i];
          }
        }
        const int middle = count / 2;
        T median = std::numeric_limits<T>::lowest();
        for (int i = 0; i < count; ++i)
        {
          median = std::max(median, ranks[i] <= static_cast<T>(middle) ? padded[i] : median);
        }
        return median;
      });
}

} // namespace otb::sar

#endif
