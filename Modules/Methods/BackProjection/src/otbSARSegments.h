// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSegments_h
#define otbSARSegments_h

#include "otbSARImagingPlan.h"

namespace otb::sar
{

/** Cuts the pulses into segments, within each of which all pulses have the same weight in a frame.
 *
 * Without weighting every pulse counts alike, and the place of a pulse is its number. A weighting is laid over time, so
 * there a place counts usual intervals, and sparse pulses weigh more. */
struct Segments
{
  /** A frame's aperture, from one place to another. */
  struct Reach
  {
    double first;
    double last;
  };

  /** The plan must outlive this. */
  explicit Segments(const ImagingPlan& plan);

  Reach ReachOf(TimeSpan aperture) const;
  /** That of each pulse of a segment; and the sum over all pulses. */
  double WeightOf(Reach reach, Index segment) const;
  double TotalWeightOf(Reach reach) const;

  /** The pulse at which each segment starts, and then the end of the last; and their places. */
  std::vector<Index> cuts;
  std::vector<double> places;

private:
  double PulseAt(double time) const;

  const FlightPath& m_Path;
  const Taper& m_Taper;
};

} // namespace otb::sar

#endif
