// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTemporalKernel_h
#define otbSARTemporalKernel_h

#include "otbSARKernelSettings.h"

namespace otb::sar
{

/** The series of some pixels that lie side by side, frame after frame. */
struct SeriesView
{
  const float* first;
  Index stride;
  Index frames;
  Index pixels;

  const float* operator[](Index frame) const
  {
    return first + frame * stride;
  }
};

/** Equation (4) of Chen et al. (Journal of Radars, 2022): with d the differences between the sorted windows, times
 * `scale`, the sum of |d| exp(|d| / eta).
 *
 * The result is good to 3e-6. Values must be finite and, times `scale`, under 1e9. The exponent stops at 60, so the sum
 * stays finite. `map` takes `series.pixels` values for each step. */
void MapSeries(const SeriesView& series, const WindowPair& windows, float scale, float eta, float* map);

} // namespace otb::sar

#endif
