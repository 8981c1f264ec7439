// SPDX-License-Identifier: Apache-2.0
#include "otbSARAreaGrowth.h"

#include <utility>

namespace otb::sar
{

void AreaGrowth::Reset(const Rect& area)
{
  // A frame of empty pixels spares each step the test for the edge.
  m_Flags.Reset(area.Padded(1));
  m_Flags.Fill(0);
}

std::vector<Index> AreaGrowth::RimIn(const Rect& block) const
{
  std::vector<Index> rim;
  for (Index y = block.y; y < block.Bottom(); ++y)
  {
    for (const std::uint8_t kind : std::array<std::uint8_t, 2>{MayJoin, MayJoin | Vanishing})
    {
      const auto test = [&](Index offset)
      {
        const auto hasSeed = [&](Index row)
        {
          return std::count(m_Flags.At(block.x + offset - 1, row), m_Flags.At(block.x + offset + 2, row),
                            kind | Changed) > 0;
        };
        if (hasSeed(y - 1) || hasSeed(y) || hasSeed(y + 1))
        {
          rim.push_back(m_Flags.At(block.x + offset, y) - m_Flags.data);
        }
      };
      ForEachByte(m_Flags.At(block.x, y), block.width, kind, test);
    }
  }
  return rim;
}

void AreaGrowth::GrowFrom(std::vector<Index> rim)
{
  const Index width = m_Flags.rect.width;
  std::for_each(rim.begin(), rim.end(), [&](Index pixel) { m_Flags.data[pixel] |= Changed; });
  for (Index step = 1; step < Reach; ++step)
  {
    for (const Index pixel : std::exchange(rim, {}))
    {
      for (const Index offset : {-width - 1, -width, -width + 1, Index{-1}, Index{1}, width - 1, width, width + 1})
      {
        if (std::uint8_t& flags = m_Flags.data[pixel + offset]; (flags ^ m_Flags.data[pixel]) == Changed)
        {
          flags |= Changed;
          rim.push_back(pixel + offset);
        }
      }
    }
  }
}

} // namespace otb::sar
