// SPDX-License-Identifier: Apache-2.0
#include "otbSARMemory.h"

#include <sys/mman.h>

#include <memory>
#include <new>

namespace otb::sar
{

void* AllocatePixels(std::size_t& bytes)
{
  constexpr std::size_t hugePage = 2 << 20;
  bytes += bytes >= hugePage ? bytes / 2 + hugePage : 0;
  void* block = ::operator new[](bytes);
#ifdef MADV_HUGEPAGE
  void* start = block;
  if (std::size_t rest = bytes; std::align(hugePage, hugePage, start, rest) != nullptr)
  {
    madvise(start, rest / hugePage * hugePage, MADV_HUGEPAGE);
  }
#endif
  return block;
}

} // namespace otb::sar
