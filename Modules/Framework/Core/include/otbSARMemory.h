// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMemory_h
#define otbSARMemory_h

#include <cstddef>

namespace otb::sar
{

/** In bytes. */
constexpr std::size_t CacheLine = 64;

/** At least `bytes` that are not cleared, from operator new[]; `bytes` is raised to what was given.
 *
 * Touching fresh pages can cost more than the work on them. So a large block asks for huge pages, and has room to
 * spare for a tile that is a little larger, which takes no memory until it is used. */
void* AllocatePixels(std::size_t& bytes);

} // namespace otb::sar

#endif
