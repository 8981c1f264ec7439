// SPDX-License-Identifier: Apache-2.0
#include "otbSARBursts.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{

Bursts::Bursts(std::vector<Burst> bursts) : m_Bursts(bursts.empty() ? std::vector<Burst>(1) : std::move(bursts))
{
}

std::size_t Bursts::IndexAt(double row) const
{
  const auto next = std::partition_point(m_Bursts.begin() + 1, m_Bursts.end(),
                                         [row](const Burst& burst) { return burst.firstRow <= row; });
  return next - m_Bursts.begin() - 1;
}

std::vector<std::pair<Rect, Index>> Bursts::Split(const Rect& rect) const
{
  std::vector<std::pair<Rect, Index>> parts;
  for (Index row = rect.y; row < rect.Bottom() && rect.width > 0; ++row)
  {
    const Index shift = std::lround(ShiftAt(static_cast<double>(row)));
    if (parts.empty() || parts.back().second != shift)
    {
      parts.emplace_back(Rect{rect.x, row, rect.width, 0}, shift);
    }
    ++parts.back().first.height;
  }
  return parts;
}

double Bursts::RowOf(double groundRow) const
{
  double shift = m_Bursts[0].shift;
  for (const Burst& burst : m_Bursts)
  {
    if (groundRow < burst.firstRow - (shift + burst.shift) / 2)
    {
      break;
    }
    shift = burst.shift;
  }
  return groundRow + shift;
}

bool Bursts::AreRepeated(double top, double bottom) const
{
  const std::size_t index = IndexAt(top);
  const auto overlapBefore = [&](std::size_t later) { return m_Bursts[later].shift - m_Bursts[later - 1].shift; };
  return (index > 0 && top < m_Bursts[index].firstRow + overlapBefore(index)) ||
         (index + 1 < m_Bursts.size() && bottom > m_Bursts[index + 1].firstRow - overlapBefore(index + 1));
}

} // namespace otb::sar
