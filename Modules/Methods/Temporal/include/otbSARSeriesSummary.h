// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeriesSummary_h
#define otbSARSeriesSummary_h

#include "otbSARFrameMapper.h"

namespace otb::sar
{

/** Sets to zero the steps of a map whose two windows are, together, on the wrong side of their series' mean. */
void KeepPolarity(const SeriesView& series, const WindowPair& windows, Polarity polarity, float* map);

/** What the decision needs of the series of a region's pixels. All are NaN where a pixel is left out. */
struct SeriesSummary
{
  /** The mean of a series, and its typical step from one frame to the next. */
  Plane<float> brightness;
  Plane<float> noise;
  /** For each pair of windows, the greatest value of the map. With `isLinear`, the gain of its exponential is taken
   * out, which would favour the noisiest pixels. */
  std::vector<Plane<float>> peaks;

  void Compute(const FrameMapper& mapper, Polarity polarity, bool isLinear, const Frames& frames, const Rect& region,
               const Threads& threads);
};

} // namespace otb::sar

#endif
