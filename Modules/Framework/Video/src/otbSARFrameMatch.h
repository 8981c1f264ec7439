// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameMatch_h
#define otbSARFrameMatch_h

#include "otbSARFrameGeometry.h"

#include <optional>

namespace otb::sar
{

/** What is compared of a frame: its logarithms at a smaller size, without their slow changes and their extremes. */
struct FrameDetail
{
  FrameDetail() = default;
  FrameDetail(const cv::Mat1f& frame, int step);

  /** Zero where they are not known. Empty for a blank frame. */
  cv::Mat1f values;
  cv::Mat1b known;
};

struct FrameMatch
{
  /** From the key's pixels to the frame's. */
  Affine map = Affine::eye();
  double correlation = 0;
  /** The share of the key that the frame shows. */
  double overlap = 0;
};

/** For a guess that is off by up to a dozen pixels and about two degrees. Nothing if the frames do not match there. */
std::optional<FrameMatch> MatchNear(const FrameDetail& key, const FrameDetail& frame, const Affine& guess);

/** Far slower: tries shifts of a third of the frame, turns of 12 degrees and scales of 8 % about the guess. */
std::optional<FrameMatch> MatchFar(const FrameDetail& key, const FrameDetail& frame, const Affine& guess);

} // namespace otb::sar

#endif
