// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrackReport_h
#define otbSARTrackReport_h

#include "otbSARAlignedFrames.h"
#include "otbSARTrackFields.h"

namespace otb::sar
{

/** The part of a report that shows the tracks on the scene, plays some of the frames with them, and lists them. Its
 * size does not grow with the sequence. It needs no script. */
std::string TrackSection(const std::vector<Track>& tracks, const AlignedFrames& frames, const TrackFields& fields);

} // namespace otb::sar

#endif
