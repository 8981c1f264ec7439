// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARKeyFrames_h
#define otbSARKeyFrames_h

#include "otbSARAlignedFrames.h"

namespace otb::sar
{

/** Aligns each frame to a key, which is a running mean of those before it. Throws Error if many in a row fail.
 */
std::vector<std::optional<AlignedFrames::Placement>> AlignToKeyFrames(const FrameStore& store, const cv::Mat1b& ignored,
                                                                      const Threads& threads,
                                                                      const AlignedFrames::Progress& progress);

} // namespace otb::sar

#endif
