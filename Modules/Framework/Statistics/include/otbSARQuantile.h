// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARQuantile_h
#define otbSARQuantile_h

#include <algorithm>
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

} // namespace otb::sar

#endif
