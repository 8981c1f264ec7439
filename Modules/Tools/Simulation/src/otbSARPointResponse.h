// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPointResponse_h
#define otbSARPointResponse_h

#include "otbSARGeoreferencing.h"

namespace otb::sar
{

/** The response of a band under a Hamming window of 0.75, as Sentinel-1 has: its first sidelobe is at -21 dB. `width`
 * is its half-power width, and `offset` the distance from its peak of 1, both in pixels. */
double PointResponse(double offset, double width);

/** The response at whole offsets from -radius to radius, with a summed power of 1. */
std::vector<float> PointResponseTaps(Index radius, double width);

/** `source` convolved with taps along its rows and down its columns, on its pixels less their radius. */
Plane<ComplexPixel> Convolved(const PlaneView<const ComplexPixel>& source, const std::vector<float>& alongRows,
                              const std::vector<float>& downColumns);

} // namespace otb::sar

#endif
