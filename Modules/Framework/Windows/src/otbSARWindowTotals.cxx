// SPDX-License-Identifier: Apache-2.0
//
// The plan: BoxStream sums a box as the rows go by. A ring is four rectangles of two shapes, so two such streams and
// their recent rows give it. Each thread sweeps down its own block of columns.
#include "otbSARWindowTotals.h"

#include "otbSARArena.h"
#include "otbSARRowKernels.h"
#include "otbSARVectorised.h"

#include <vector>

namespace otb::sar
{
namespace
{

template <class T, class TSweep>
void SweepBlocks(const Rect& region, Index width, const Threads& threads, const TSweep& sweep)
{
  threads.ForEachColumnBlock(region, width,
                             [&](const Rect& block)
                             {
                               Arena<T> arena;
                               sweep(block, arena);
                             });
}

/** The latest rows of a stream, by their number. */
template <class T>
class RecentRows
{
public:
  RecentRows(Index count, Index length, Arena<T>& arena)
    : m_Count(count), m_Length(Arena<T>::Aligned(length)), m_Values(arena.Take(count, length))
  {
  }

  T* operator[](Index y)
  {
    return Nth((y % m_Count + m_Count) % m_Count);
  }

  T* Nth(Index place)
  {
    return m_Values + place * m_Length;
  }

private:
  Index m_Count;
  Index m_Length;
  T* m_Values;
};

/** Sums a box down a stream of rows. Down the columns this is van Herk's scheme: the rows fall into groups as high as
 * the box, and a box is the end of one group plus the start of the next. Along the rows the width is doubled. */
template <class T>
class BoxStream
{
public:
  BoxStream(Index width, Index height, Index length, Arena<T>& arena)
    : m_Width(width),
      m_Height(height),
      m_Group(height, length, arena),
      m_Start(arena.Take(1, length)),
      m_Columns(arena.Take(1, length))
  {
  }

  /** Where the next row is to be put. */
  T* Slot(Index y)
  {
    return m_Group[y];
  }

  /** Takes the samples from `first` up to `last` of that row in, and gives the boxes that end with it, each at its
   * first column. */
  void Advance(Index y, Index first, Index last, T* boxes)
  {
    const Index place = (y % m_Height + m_Height) % m_Height;
    const Index length = last - first;
    T* start = m_Start + first;
    const auto rowAt = [&](Index row) { return m_Group.Nth(row) + first; };
    if (place == 0)
    {
      std::copy_n(rowAt(place), length, start);
    }
    else
    {
      AddRows<T, 2>({start, rowAt(place)}, length, start);
    }
    if (place + 1 < m_Height)
    {
      AddRows<T, 2>({rowAt(place + 1), start}, length, m_Columns);
      SumAlong(m_Columns, length, boxes + first);
      return;
    }
    SumAlong(start, length, boxes + first);
    for (Index row = m_Height - 2; row > 0; --row)
    {
      AddRows<T, 2>({rowAt(row), rowAt(row + 1)}, length, rowAt(row));
    }
  }

private:
  /** It works in whole cache lines, and what it reads past the end reaches only boxes that are never read. */
  void SumAlong(const T* columns, Index length, T* boxes) const
  {
    Index bit = 1;
    while (2 * bit <= m_Width)
    {
      bit *= 2;
    }
    if (bit == 1)
    {
      std::copy_n(columns, length, boxes);
    }
    const T* sums = columns;
    for (Index span = 1; (bit /= 2) > 0; sums = boxes)
    {
      const bool isOdd = (m_Width & bit) != 0;
      if (isOdd)
      {
        AddRows<T, 3>({sums, sums + span, columns + 2 * span}, Arena<T>::Aligned(length - 2 * span), boxes);
      }
      else
      {
        AddRows<T, 2>({sums, sums + span}, Arena<T>::Aligned(length - 2 * span + 1), boxes);
      }
      span = 2 * span + (isOdd ? 1 : 0);
    }
  }

  Index m_Width;
  Index m_Height;
  RecentRows<T> m_Group;
  T* m_Start;
  T* m_Columns;
};

/** The channels lie end to end, each from the start of a cache line. A box that straddles two of them is never read. */
template <class T>
void LoadRow(const Summands<T>& summands, const Rect& row, T* samples)
{
  const Rect part = row.Within(summands.available);
  const Index stride = Arena<T>::Aligned(row.width);
  for (Index channel = 0; channel < summands.channels && part.Area() < row.width; ++channel)
  {
    T* first = samples + channel * stride;
    const Index before = part.Area() > 0 ? part.x - row.x : row.width;
    std::fill_n(first, before, 0);
    std::fill(first + before + part.Area(), first + row.width, 0);
  }
  if (part.Area() > 0)
  {
    summands.load(part, {samples + (part.x - row.x), stride});
  }
}

Index BlockWidth(Index radius)
{
  return std::clamp<Index>(16 * radius, 512, 1024);
}

template <class T, class TStore>
void SweepRing(const Summands<T>& summands, const Ring& ring, const Rect& block, Arena<T>& arena, const TStore& store)
{
  const Index outer = ring.OuterRadius();
  const Index across = outer - ring.GuardRadius();
  const Index along = ring.window - across;
  const Rect padded = block.Padded(outer);
  const Index stride = Arena<T>::Aligned(padded.width);
  const Index length = summands.channels * stride;
  arena.Reserve(2 * ring.window + 8, length);
  BoxStream<T> lying(along, across, length, arena);
  BoxStream<T> standing(across, along, length, arena);
  RecentRows<T> lyingBoxes(along + 1, length, arena);
  RecentRows<T> standingBoxes(across + 1, length, arena);
  T* kept = arena.Take(1, length);
  T* unused = arena.Take(1, length);
  // The streams of the counts rest while every pixel is used. To go on, they take in the rows of the window again.
  const auto resumeCounts = [&](Index y)
  {
    std::copy_n(lying.Slot(y), stride, kept);
    for (Index row = y - ring.window; row < y; ++row)
    {
      for (BoxStream<T>* stream : {&lying, &standing})
      {
        std::fill_n(stream->Slot(row), stride, 1);
        stream->Advance(row, 0, stride, unused);
      }
    }
    std::copy_n(kept, stride, lying.Slot(y));
  };
  const Index rowsToRest = ring.window + 1;
  Index completeRows = 0;
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    T* samples = lying.Slot(y);
    LoadRow(summands, {padded.x, y, padded.width, 1}, samples);
    const bool isComplete =
        summands.startsWithCounts && HoldsForAll(padded.width, [samples](Index i) { return samples[i] == 1; });
    if (!isComplete && completeRows > rowsToRest)
    {
      resumeCounts(y);
    }
    completeRows = isComplete ? completeRows + 1 : 0;
    const Index first = completeRows > rowsToRest ? stride : 0;
    std::copy(samples + first, samples + length, standing.Slot(y) + first);
    lying.Advance(y, first, length, lyingBoxes[y]);
    standing.Advance(y, first, length, standingBoxes[y]);
    if (y - outer >= block.y)
    {
      const RingParts<T> parts{{{lyingBoxes[y - along], stride},
                                {standingBoxes[y - across] + along, stride},
                                {lyingBoxes[y] + across, stride},
                                {standingBoxes[y], stride}}};
      store(Rect{block.x, y - outer, block.width, 1}, parts);
    }
  }
}

} // namespace

template <class T>
void SumBoxes(const Summands<T>& summands, Index radius, const Rect& region, const Threads& threads,
              const std::function<void(const Rect&, ChannelRows<T>)>& store)
{
  const auto sweep = [&](const Rect& block, Arena<T>& arena)
  {
    const Rect padded = block.Padded(radius);
    const Index stride = Arena<T>::Aligned(padded.width);
    const Index length = summands.channels * stride;
    arena.Reserve(2 * radius + 4, length);
    T* totals = arena.Take(1, length);
    BoxStream<T> boxes(2 * radius + 1, 2 * radius + 1, length, arena);
    for (Index y = padded.y; y < padded.Bottom(); ++y)
    {
      LoadRow(summands, {padded.x, y, padded.width, 1}, boxes.Slot(y));
      boxes.Advance(y, 0, length, totals);
      if (y - radius >= block.y)
      {
        store({block.x, y - radius, block.width, 1}, {totals, stride});
      }
    }
  };
  SweepBlocks<T>(region, 1024, threads, sweep);
}

template <class T>
void SumRingParts(const Summands<T>& summands, const Ring& ring, const Rect& region, const Threads& threads,
                  const std::function<void(const Rect&, const RingParts<T>&)>& store)
{
  SweepBlocks<T>(region, BlockWidth(ring.OuterRadius()), threads,
                 [&](const Rect& block, Arena<T>& arena) { SweepRing(summands, ring, block, arena, store); });
}

template <class T>
void SumRings(const Summands<T>& summands, const Ring& ring, const Rect& region, const Threads& threads,
              const std::function<void(const Rect&, ChannelRows<T>)>& store)
{
  const auto sweep = [&](const Rect& block, Arena<T>& arena)
  {
    const Plane<T> values({0, 0, Arena<T>::Aligned(block.width), summands.channels});
    const ChannelRows<T> totals{values.data, values.rect.width};
    SweepRing(summands, ring, block, arena,
              [&](const Rect& row, const RingParts<T>& parts)
              {
                for (Index channel = 0; channel < summands.channels; ++channel)
                {
                  AddRows<T, 4>({parts[0][channel], parts[1][channel], parts[2][channel], parts[3][channel]}, row.width,
                                totals[channel]);
                }
                store(row, totals);
              });
  };
  SweepBlocks<T>(region, BlockWidth(ring.OuterRadius()), threads, sweep);
}

template void SumBoxes(const Summands<float>&, Index, const Rect&, const Threads&,
                       const std::function<void(const Rect&, ChannelRows<float>)>&);
template void SumRingParts(const Summands<float>&, const Ring&, const Rect&, const Threads&,
                           const std::function<void(const Rect&, const RingParts<float>&)>&);
template void SumRings(const Summands<float>&, const Ring&, const Rect&, const Threads&,
                       const std::function<void(const Rect&, ChannelRows<float>)>&);
template void SumRings(const Summands<double>&, const Ring&, const Rect&, const Threads&,
                       const std::function<void(const Rect&, ChannelRows<double>)>&);

} // namespace otb::sar
