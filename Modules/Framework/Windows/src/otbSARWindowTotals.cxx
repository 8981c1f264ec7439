// SPDX-License-Identifier: Apache-2.0
//
// The plan: BoxStream sums a box as the rows go by. A ring is four rectangles of two shapes, so two such streams and
// their recent rows give it. Each thread sweeps down its own block of columns.
#include "otbSARWindowTotals.h"

#include "otbSARArena.h"
#include "otbSARRowKernels.h"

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
    return &m_Values[(y % m_Count + m_Count) % m_Count * m_Length];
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
      m_Length(length),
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

  /** Takes that row in, and gives the boxes that end with it, each at its first column. */
  void Advance(Index y, T* boxes)
  {
    const Index place = (y % m_Height + m_Height) % m_Height;
    if (place == 0)
    {
      std::copy_n(m_Group[y], m_Length, m_Start);
    }
    else
    {
      AddRows<T, 2>({m_Start, m_Group[y]}, m_Length, m_Start);
    }
    if (place + 1 < m_Height)
    {
      AddRows<T, 2>({m_Group[y + 1], m_Start}, m_Length, m_Columns);
      SumAlong(m_Columns, boxes);
      return;
    }
    SumAlong(m_Start, boxes);
    for (Index row = m_Height - 2; row > 0; --row)
    {
      AddRows<T, 2>({m_Group[row], m_Group[row + 1]}, m_Length, m_Group[row]);
    }
  }

private:
  void SumAlong(const T* columns, T* boxes) const
  {
    Index bit = 1;
    while (2 * bit <= m_Width)
    {
      bit *= 2;
    }
    if (bit == 1)
    {
      std::copy_n(columns, m_Length, boxes);
    }
    const T* sums = columns;
    for (Index span = 1; (bit /= 2) > 0; sums = boxes)
    {
      const bool isOdd = (m_Width & bit) != 0;
      if (isOdd)
      {
        AddRows<T, 3>({sums, sums + span, columns + 2 * span}, m_Length - 2 * span, boxes);
      }
      else
      {
        AddRows<T, 2>({sums, sums + span}, m_Length - 2 * span + 1, boxes);
      }
      span = 2 * span + (isOdd ? 1 : 0);
    }
  }

  Index m_Width;
  Index m_Height;
  Index m_Length;
  RecentRows<T> m_Group;
  T* m_Start;
  T* m_Columns;
};

/** The channels lie end to end. A box that straddles two of them is never read. */
template <class T>
void LoadRow(const Summands<T>& summands, const Rect& row, T* samples)
{
  const Rect part = row.Within(summands.available);
  for (Index channel = 0; channel < summands.channels && part.Area() < row.width; ++channel)
  {
    T* first = samples + channel * row.width;
    const Index before = part.Area() > 0 ? part.x - row.x : row.width;
    std::fill_n(first, before, 0);
    std::fill(first + before + part.Area(), first + row.width, 0);
  }
  if (part.Area() > 0)
  {
    summands.load(part, {samples + (part.x - row.x), row.width});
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
  const Index length = summands.channels * padded.width;
  arena.Reserve(2 * ring.window + 6, length);
  BoxStream<T> lying(along, across, length, arena);
  BoxStream<T> standing(across, along, length, arena);
  RecentRows<T> lyingBoxes(along + 1, length, arena);
  RecentRows<T> standingBoxes(across + 1, length, arena);
  for (Index y = padded.y; y < padded.Bottom(); ++y)
  {
    LoadRow(summands, {padded.x, y, padded.width, 1}, lying.Slot(y));
    std::copy_n(lying.Slot(y), length, standing.Slot(y));
    lying.Advance(y, lyingBoxes[y]);
    standing.Advance(y, standingBoxes[y]);
    if (y - outer >= block.y)
    {
      store(Rect{block.x, y - outer, block.width, 1}, RingParts<T>{{{lyingBoxes[y - along], padded.width},
                                                                    {standingBoxes[y - across] + along, padded.width},
                                                                    {lyingBoxes[y] + across, padded.width},
                                                                    {standingBoxes[y], padded.width}}});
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
    const Index length = summands.channels * padded.width;
    arena.Reserve(2 * radius + 4, length);
    T* totals = arena.Take(1, length);
    BoxStream<T> boxes(2 * radius + 1, 2 * radius + 1, length, arena);
    for (Index y = padded.y; y < padded.Bottom(); ++y)
    {
      LoadRow(summands, {padded.x, y, padded.width, 1}, boxes.Slot(y));
      boxes.Advance(y, totals);
      if (y - radius >= block.y)
      {
        store({block.x, y - radius, block.width, 1}, {totals, padded.width});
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
    std::vector<T> values(summands.channels * block.width);
    const ChannelRows<T> totals{values.data(), block.width};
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
