// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARHills_h
#define otbSARHills_h

#include "otbSARPieces.h"

namespace otb::sar
{

/** Floods from the top down. A hill stays apart if the saddle to a higher one is under half its own height. */
std::vector<std::vector<cv::Point>> Hills(const cv::Mat1f& height, std::vector<cv::Point> pixels);

/** As Hills, on the chip's smoothed contrast. The speckle of a wide hull would make many, so what is thick is smoothed
 * more. `height` gets the values that each hill was found on. */
std::vector<std::vector<cv::Point>> HillsOfGlow(const Chip& chip, const Glow& glow,
                                                const std::vector<cv::Point>& pixels, cv::Mat1f& height);

} // namespace otb::sar

#endif
