// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAssignment_h
#define otbSARAssignment_h

#include <cstddef>
#include <vector>

namespace otb::sar
{

struct Pairing
{
  std::size_t row;
  std::size_t column;
  /** Positive. */
  double gain;
};

/** Those of the possible pairs that have the greatest gain together, and share no row and no column. */
std::vector<Pairing> BestPairings(const std::vector<Pairing>& possible);

} // namespace otb::sar

#endif
