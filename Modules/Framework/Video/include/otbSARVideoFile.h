// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARVideoFile_h
#define otbSARVideoFile_h

#include "otbSARGdal.h"

#include <memory>

namespace otb::sar
{

/** By its extension. */
bool IsVideoFile(const std::string& path);

/** The brightness of each frame, as a band of a scratch file. FFmpeg runs as a program, so that it is optional. Throws
 * Error if the video is damaged, or has more than `mostFrames`. */
std::shared_ptr<GDALDataset> DecodeVideo(const std::string& path, Index mostFrames);

} // namespace otb::sar

#endif
