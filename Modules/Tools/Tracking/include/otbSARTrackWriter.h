// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrackWriter_h
#define otbSARTrackWriter_h

#include "otbSARAlignedFrames.h"
#include "otbSARTrackFields.h"

namespace otb::sar
{

/** Writes the layers `positions` and `tracks` of a GeoPackage, and keeps its others. Throws WriteError.
 *
 * The geometries lie on the common grid, in the coordinates that an object would have. The fields col and row are in
 * each frame's own pixels. */
void WriteTracks(const std::filesystem::path& path, const std::vector<Track>& tracks, const AlignedFrames& frames,
                 const GroundModel& ground, const TrackFields& fields);

} // namespace otb::sar

#endif
