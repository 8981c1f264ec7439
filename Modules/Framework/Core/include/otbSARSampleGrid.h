// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSampleGrid_h
#define otbSARSampleGrid_h

#include "otbSARPlane.h"

#include <functional>

namespace otb::sar
{

/** Samples an image in square blocks, on a grid tied to the image and in an order that depends on its size alone.
 *
 * However early the sampling stops, the blocks seen are spread over the whole image. They come a few at a time from
 * one row of blocks, since a file in strips is decoded by whole rows. `visit` returns how many usable pixels a block
 * gave; the sampling stops at `wantedPixels`, or when it has seen every block. */
void SampleBlocks(const Rect& image, Index side, Index wantedPixels, const std::function<Index(const Rect&)>& visit);

/** From -0.5 to 0.5, spread evenly over the image by Roberts' sequence. */
inline float Dither(Index x, Index y)
{
  const auto phase = static_cast<std::uint32_t>(x) * 3242174889U + static_cast<std::uint32_t>(y) * 2447445414U;
  return static_cast<float>(static_cast<std::int32_t>(phase)) * 0x1p-32F;
}

} // namespace otb::sar

#endif
