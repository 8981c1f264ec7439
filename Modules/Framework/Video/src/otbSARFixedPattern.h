// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFixedPattern_h
#define otbSARFixedPattern_h

#include "otbSARFrameStore.h"

namespace otb::sar
{

/** Not zero on and around the pixels that hardly change from frame to frame. A border or a caption stays put while the
 * ground moves, and would hold the alignment back. */
cv::Mat1b FindFixedPattern(const FrameStore& store);

} // namespace otb::sar

#endif
