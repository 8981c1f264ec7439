// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARWindowTotals_h
#define otbSARWindowTotals_h

// Floating-point sums over a box or a ring around every pixel, at a cost that hardly grows with the window.
//
// Nothing is ever subtracted, so an extreme pixel touches only the windows that hold it. The order of the additions
// depends on a pixel's place in the image alone. Memory, for each thread: twice the window's side in rows of a block.
//
// This serves powers and their moments. The faster QuadrantSums cannot: its table subtracts, which is exact in integers
// alone, and no integer holds the range of a power.
#include "otbSARRing.h"
#include "otbSARThreads.h"

#include <array>

namespace otb::sar
{

/** One piece of a row for each channel. */
template <class T>
struct ChannelRows
{
  T* first;
  Index stride;

  T* operator[](Index channel) const
  {
    return first + channel * stride;
  }
};

/** What to sum. Pixels outside `available` count as zero. `load` is called from several threads. */
template <class T>
struct Summands
{
  Rect available;
  Index channels;
  std::function<void(const Rect& row, ChannelRows<T> samples)> load;
  /** The first channel is 1 for each pixel that is used, and else 0. A ring that has all then costs a channel less. */
  bool startsWithCounts = false;
};

/** The sums over the four equal rectangles that make up a ring, as the vanes of a pinwheel. */
template <class T>
using RingParts = std::array<ChannelRows<const T>, 4>;

/** Each calls `store` for all of `region`, in pieces of rows and from several threads. T is float or double. */
template <class T>
void SumBoxes(const Summands<T>& summands, Index radius, const Rect& region, const Threads& threads,
              const std::function<void(const Rect& row, ChannelRows<T> totals)>& store);
template <class T>
void SumRingParts(const Summands<T>& summands, const Ring& ring, const Rect& region, const Threads& threads,
                  const std::function<void(const Rect& row, const RingParts<T>& parts)>& store);
template <class T>
void SumRings(const Summands<T>& summands, const Ring& ring, const Rect& region, const Threads& threads,
              const std::function<void(const Rect& row, ChannelRows<T> totals)>& store);

} // namespace otb::sar

#endif
