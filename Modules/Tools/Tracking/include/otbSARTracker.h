// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTracker_h
#define otbSARTracker_h

#include "otbSARAlignedFrames.h"
#include "otbSARTrack.h"

namespace otb::sar
{

struct TrackerSettings
{
  static constexpr double DefaultContrast = 7;
  /** The shadows of trees and walls drift almost this fast, as the radar goes round. In pixels a frame. */
  static constexpr double LeastShadowPace = 0.3;
  static constexpr Index FewestFrames = 12;

  bool shadows = true;
  bool echoes = true;
  /** The mean contrast that a track needs. */
  double contrast = DefaultContrast;
  /** What a track must clearly outrun at some time. Unset, it is LeastShadowPace for faint shadows, and else 0. */
  std::optional<double> leastPace;
  /** On the common grid, and not zero where no track may be. It may be empty. */
  cv::Mat1b mask;
};

/** Follows the shadows and the echoes that stand out in single frames. Memory: about 60 bytes for each pixel of a frame
 * for shadows, 250 for echoes, and 32 for each sighting that is linked. Throws Error if there is nothing to test. */
std::vector<Track> FindTracks(const AlignedFrames& frames, const TrackerSettings& settings, const Threads& threads,
                              const AlignedFrames::Progress& progress, Findings& findings);

/** Adds the tracks of the temporal kernel that lie in no lane of the others, and puts all in the order of time. */
void MergeTracks(std::vector<Track>& tracks, const std::vector<Track>& ofKernel);

} // namespace otb::sar

#endif
