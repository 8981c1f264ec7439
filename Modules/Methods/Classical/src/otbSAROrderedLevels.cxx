// SPDX-License-Identifier: Apache-2.0
#include "otbSAROrderedLevels.h"

#include "otbSARDecibels.h"
#include "otbSARRingLaws.h"

#include <cmath>

namespace otb::sar
{
namespace
{

using Bin = std::int16_t;
constexpr int StepsPerBin = 4;
constexpr Bin LeftOutBin = 0;
constexpr Bin ZeroBin = 1;
constexpr int BinCount = (1 << 16) / StepsPerBin;

class SlidingRank
{
public:
  void Change(const Bin* bins, Index count, int sign)
  {
    Bin below = 0;
    for (Index i = 0; i < count; ++i)
    {
      below += bins[i] < m_Bin ? 1 : 0;
    }
    m_Below += Index{sign} * below;
    for (Index i = 0; i < count; ++i)
    {
      m_Counts[bins[i]] += sign;
    }
  }

  Index LeftOutCount() const
  {
    return m_Counts[LeftOutBin];
  }

  /** Counting from 1, with the left-out pixels as the lowest. */
  Bin Find(Index rank)
  {
    while (m_Below >= rank)
    {
      m_Below -= m_Counts[--m_Bin];
    }
    while (m_Below + m_Counts[m_Bin] < rank)
    {
      m_Below += m_Counts[m_Bin++];
    }
    return m_Bin;
  }

private:
  std::vector<std::int32_t> m_Counts = std::vector<std::int32_t>(BinCount);
  Bin m_Bin = BinCount / 2;
  Index m_Below = 0;
};

Plane<Bin> BinsOf(const PlaneView<const float>& amplitude, const Rect& rect)
{
  Plane<Bin> bins(rect);
  bins.Fill(LeftOutBin);
  const Rect part = rect.Within(amplitude.rect);
  for (Index y = part.y; y < part.Bottom(); ++y)
  {
    Bin* row = bins.At(part.x, y);
    ToFixedDecibels(amplitude.At(part.x, y), part.width, 0, row);
    std::transform(row, row + part.width, row,
                   [](int value)
                   { return static_cast<Bin>(value == FixedZero ? ZeroBin : (value - FixedLeftOut) / StepsPerBin); });
  }
  return bins;
}

} // namespace

void FindOrderedLevels(const PlaneView<const float>& amplitude, const Ring& ring, const Threads& threads,
                       const PlaneView<float>& levels, const PlaneView<float>& counts)
{
  const Index outer = ring.OuterRadius();
  const Index inner = ring.GuardRadius();
  const auto sweep = [&](const Rect& block)
  {
    const Plane<Bin> bins = BinsOf(amplitude, block.Padded(outer));
    SlidingRank ranks;
    const auto changeRow = [&](Index x, Index y, Index radius, int sign)
    { ranks.Change(bins.At(x - radius, y), 2 * radius + 1, sign); };
    const auto changeRing = [&](Index x, Index y, int sign)
    {
      for (Index offset = -outer; offset <= outer; ++offset)
      {
        changeRow(x, y + offset, outer, sign);
        if (std::abs(offset) <= inner)
        {
          changeRow(x, y + offset, inner, -sign);
        }
      }
    };
    for (Index x = block.x; x < block.Right(); ++x)
    {
      changeRing(x, block.y, 1);
      for (Index y = block.y; y < block.Bottom(); ++y)
      {
        if (y > block.y)
        {
          changeRow(x, y + outer, outer, 1);
          changeRow(x, y - outer - 1, outer, -1);
          changeRow(x, y + inner, inner, -1);
          changeRow(x, y - inner - 1, inner, 1);
        }
        const double count = ring.Pixels() - static_cast<double>(ranks.LeftOutCount());
        const Bin bin = count > 0 ? ranks.Find(ranks.LeftOutCount() + static_cast<Index>(OrderedRank(count))) : ZeroBin;
        const float decibels =
            (static_cast<float>(bin * StepsPerBin + FixedLeftOut) + (StepsPerBin - 1) / 2.0F) / StepsPerDecibel;
        *levels.At(x, y) = bin == ZeroBin ? 0 : std::exp(decibels * static_cast<float>(M_LN10 / 20));
        *counts.At(x, y) = static_cast<float>(count);
      }
      changeRing(x, block.Bottom() - 1, -1);
    }
  };
  threads.ForEachColumnBlock(levels.rect, std::max<Index>(128, 2 * outer), sweep);
}

} // namespace otb::sar
