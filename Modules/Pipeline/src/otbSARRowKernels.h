// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRowKernels_h
#define otbSARRowKernels_h

#include "otbSARPlane.h"

namespace otb::sar
{

/** sum = a + b. `sum` may be `a`, with `b` further along the same row. */
void AddRows(const float* a, const float* b, Index count, float* sum);
void AddRows(const double* a, const double* b, Index count, double* sum);

} // namespace otb::sar

#endif
