// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRowKernels_h
#define otbSARRowKernels_h

#include "otbSARPlane.h"

#include <array>

namespace otb::sar
{

/** Adds from two to four rows, in their order. `sum` may be one of them, or start before one that it overlaps. */
template <class T, std::size_t Count>
void AddRows(const std::array<const T*, Count>& rows, Index length, T* sum);

} // namespace otb::sar

#endif
