// SPDX-License-Identifier: Apache-2.0
#include "otbSAROrderedLevels.h"

#include "otbSARDecibels.h"
#include "otbSARRingLaws.h"
#include "otbSARScores.h"

#include <cmath>
#include <vector>

namespace otb::sar
{
namespace
{

using Bin = std::int16_t;
constexpr int StepsPerBin = 4;
constexpr Bin LeftOutBin = 0;
constexpr Bin ZeroBin = 1;
constexpr int BinCount = (1 << 16) / StepsPerBin;

/** The histogram of a rectangle less one inside it. Both are given as seen from a pixel, which moves. */
class SlidingRank
{
public:
  SlidingRank(const PlaneView<const Bin>& bins, const Rect& outer, const Rect& inner)
    : m_Bins(bins), m_Outer(outer), m_Inner(inner)
  {
  }

  void MoveTo(Index x, Index y)
  {
    // From further away it is quicker to start anew.
    if (m_Place.x == x && y >= m_Place.y && y - m_Place.y < std::max<Index>(m_Outer.height / 2, 32))
    {
      for (; m_Place.y < y; ++m_Place.y)
      {
        ChangeRow(m_Outer, m_Outer.Bottom(), 1);
        ChangeRow(m_Outer, m_Outer.y, -1);
        ChangeRow(m_Inner, m_Inner.Bottom(), -1);
        ChangeRow(m_Inner, m_Inner.y, 1);
      }
      return;
    }
    std::fill(m_Counts.begin(), m_Counts.end(), 0);
    m_Below = 0;
    m_Place = Rect{x, y, 1, 1};
    for (const auto& [box, sign] : {std::pair{m_Outer, 1}, {m_Inner, -1}})
    {
      for (Index row = box.y; row < box.Bottom(); ++row)
      {
        ChangeRow(box, row, sign);
      }
    }
  }

  /** The amplitude that has `higher` pixels before it, from the highest down; 0 if there are too few. */
  float LevelAfter(Index higher)
  {
    const Index rank = m_Outer.Area() - m_Inner.Area() - higher;
    if (rank <= m_Counts[LeftOutBin] + m_Counts[ZeroBin])
    {
      return 0;
    }
    while (m_Below >= rank)
    {
      m_Below -= m_Counts[--m_Bin];
    }
    while (m_Below + m_Counts[m_Bin] < rank)
    {
      m_Below += m_Counts[m_Bin++];
    }
    const float decibels =
        (static_cast<float>(m_Bin * StepsPerBin + FixedLeftOut) + (StepsPerBin - 1) / 2.0F) / StepsPerDecibel;
    return std::exp(decibels * static_cast<float>(M_LN10 / 20));
  }

private:
  void ChangeRow(const Rect& box, Index row, int sign)
  {
    const Bin* bins = m_Bins.At(m_Place.x + box.x, m_Place.y + row);
    Bin below = 0;
    for (Index i = 0; i < box.width; ++i)
    {
      below += bins[i] < m_Bin ? 1 : 0;
    }
    m_Below += Index{sign} * below;
    for (Index i = 0; i < box.width; ++i)
    {
      m_Counts[bins[i]] += sign;
    }
  }

  PlaneView<const Bin> m_Bins;
  Rect m_Outer;
  Rect m_Inner;
  Rect m_Place{-1, -1, 1, 1};
  std::vector<std::int32_t> m_Counts = std::vector<std::int32_t>(BinCount);
  Bin m_Bin = BinCount / 2;
  /** The pixels in the bins under m_Bin. */
  Index m_Below = 0;
};

/** How many of a ring's pixels come before its level, from the highest down. It never falls as the ring grows. */
Index PixelsOverLevel(float count)
{
  return static_cast<Index>(count - OrderedRank(count));
}

Index CellSideOf(const Ring& ring)
{
  return std::max((ring.OuterRadius() - ring.GuardRadius() + 3) / 3, 1);
}

} // namespace

OrderedLevels::OrderedLevels(const PlaneView<const float>& amplitude, const Ring& ring, const Rect& block,
                             const PlaneView<const float>& counts)
  : m_Ring(ring), m_Block(block), m_Counts(counts), m_Bins(block.Padded(ring.OuterRadius()))
{
  m_Bins.Fill(LeftOutBin);
  const Rect part = m_Bins.rect.Within(amplitude.rect);
  for (Index y = part.y; y < part.Bottom(); ++y)
  {
    Bin* row = m_Bins.At(part.x, y);
    amplitude.PrefetchBelow({part.x, y, part.width, 1});
    ToFixedDecibels(amplitude.At(part.x, y), part.width, 0, row);
    std::transform(row, row + part.width, row,
                   [](int value)
                   { return static_cast<Bin>(value == FixedZero ? ZeroBin : (value - FixedLeftOut) / StepsPerBin); });
  }
}

void OrderedLevels::FindLowerBounds(const PlaneView<float>& levels) const
{
  // The rings of a cell's pixels share about two thirds of their area. If enough of that reaches some level, so
  // does each ring.
  const Index side = CellSideOf(m_Ring);
  const Index outer = m_Ring.OuterRadius();
  SlidingRank shared(m_Bins, Rect::Between(side - 1 - outer, side - 1 - outer, outer + 1, outer + 1),
                     Rect{0, 0, side, side}.Padded(m_Ring.GuardRadius()));
  for (Index x = m_Block.x; x < m_Block.Right(); x += side)
  {
    for (Index y = m_Block.y; y < m_Block.Bottom(); y += side)
    {
      const Rect cell = Rect{x, y, side, side}.Within(m_Block);
      float fullest = 0;
      for (Index row = y; row < cell.Bottom(); ++row)
      {
        fullest = std::max(fullest, *std::max_element(m_Counts.At(x, row), m_Counts.At(cell.Right(), row)));
      }
      shared.MoveTo(x, y);
      const float level = shared.LevelAfter(PixelsOverLevel(fullest));
      for (Index row = y; row < cell.Bottom(); ++row)
      {
        std::fill_n(levels.At(x, row), cell.width, level);
      }
    }
  }
}

void OrderedLevels::Find(const PlaneView<const std::uint8_t>& wanted, const PlaneView<float>& levels) const
{
  constexpr Rect pixel{0, 0, 1, 1};
  SlidingRank ring(m_Bins, pixel.Padded(m_Ring.OuterRadius()), pixel.Padded(m_Ring.GuardRadius()));
  const auto find = [&](Index x, Index y)
  {
    ring.MoveTo(x, y);
    *levels.At(x, y) = ring.LevelAfter(PixelsOverLevel(*m_Counts.At(x, y)));
  };
  if (wanted.data == nullptr)
  {
    for (Index index = 0; index < m_Block.Area(); ++index)
    {
      find(m_Block.x + index / m_Block.height, m_Block.y + index % m_Block.height);
    }
    return;
  }
  std::vector<std::vector<std::int32_t>> rowsOfColumns(m_Block.width);
  for (Index y = m_Block.y; y < m_Block.Bottom(); ++y)
  {
    ForEachByte(wanted.At(m_Block.x, y), m_Block.width, MaskDetection,
                [&](Index column) { rowsOfColumns[column].push_back(static_cast<std::int32_t>(y)); });
  }
  for (Index column = 0; column < m_Block.width; ++column)
  {
    std::for_each(rowsOfColumns[column].begin(), rowsOfColumns[column].end(),
                  [&](Index y) { find(m_Block.x + column, y); });
  }
}

} // namespace otb::sar
