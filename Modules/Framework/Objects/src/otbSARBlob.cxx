// SPDX-License-Identifier: Apache-2.0
#include "otbSARBlob.h"

namespace otb::sar
{

Blob::Blob(const Run& run, bool keepsSpans)
  : m_LastRow(run.row), m_Score(run.score), m_Attributes(run.attributes), m_KeepsSpans(keepsSpans)
{
  AddPixels(run);
}

void Blob::Add(const Run& run)
{
  m_Score = std::max(m_Score, run.score);
  m_Attributes.Add(run.attributes);
  AddPixels(run);
}

void Blob::AddPixels(const Run& run)
{
  const auto sumOfSquaresTo = [](Sum n) { return n * (n + 1) * (2 * n + 1) / 6; };
  const Sum count = run.last - run.first + 1;
  const Sum columns = count * (run.first + run.last) / 2;
  m_Sums[0] += columns;
  m_Sums[1] += count * run.row;
  m_Sums[2] += sumOfSquaresTo(run.last) - sumOfSquaresTo(run.first - 1);
  m_Sums[3] += columns * run.row;
  m_Sums[4] += count * run.row * run.row;
  m_Area += static_cast<Index>(count);
  m_LastRow = std::max(m_LastRow, run.row);
  if (m_KeepsSpans)
  {
    m_Spans.push_back({static_cast<std::int32_t>(run.row), static_cast<std::int32_t>(run.first),
                       static_cast<std::int32_t>(run.last)});
  }

  // A pixel between two others of its row is no corner.
  const std::size_t size = m_Outline.size();
  if (size >= 2 && m_Outline[size - 2][1] == run.row && m_Outline[size - 1][1] == run.row &&
      m_Outline[size - 2][0] <= m_Outline[size - 1][0] && m_Outline[size - 1][0] < run.first)
  {
    m_Outline.back()[0] = run.last;
    return;
  }
  m_Outline.push_back({run.first, run.row});
  m_Outline.push_back({run.last, run.row});
  TrimOutline();
}

void Blob::Add(const Blob& other)
{
  std::transform(m_Sums.begin(), m_Sums.end(), other.m_Sums.begin(), m_Sums.begin(), std::plus<>());
  m_Area += other.m_Area;
  m_LastRow = std::max(m_LastRow, other.m_LastRow);
  m_Score = std::max(m_Score, other.m_Score);
  m_Attributes.Add(other.m_Attributes);
  m_Spans.insert(m_Spans.end(), other.m_Spans.begin(), other.m_Spans.end());
  m_Outline.insert(m_Outline.end(), other.m_Outline.begin(), other.m_Outline.end());
  TrimOutline();
}

Blob::Moments Blob::GetMoments() const
{
  const auto area = static_cast<double>(m_Area);
  const auto central = [&](Sum second, Sum a, Sum b)
  { return static_cast<double>(second * m_Area - a * b) / (area * area); };
  return {{static_cast<double>(m_Sums[0]) / area, static_cast<double>(m_Sums[1]) / area},
          {central(m_Sums[2], m_Sums[0], m_Sums[0]), central(m_Sums[3], m_Sums[0], m_Sums[1]),
           central(m_Sums[4], m_Sums[1], m_Sums[1])}};
}

void Blob::TrimOutline()
{
  if (m_Outline.size() < m_TrimAt)
  {
    return;
  }
  // Andrew's monotone chain, in integers.
  std::sort(m_Outline.begin(), m_Outline.end());
  const auto turnsLeft = [](const Pixel& a, const Pixel& b, const Pixel& c)
  { return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]); };
  std::vector<Pixel> hull;
  for (int side = 0; side < 2; ++side)
  {
    const std::size_t start = hull.size();
    for (const Pixel& pixel : m_Outline)
    {
      while (hull.size() >= start + 2 && !turnsLeft(hull[hull.size() - 2], hull.back(), pixel))
      {
        hull.pop_back();
      }
      hull.push_back(pixel);
    }
    hull.pop_back();
    std::reverse(m_Outline.begin(), m_Outline.end());
  }
  m_Outline = std::move(hull);
  m_TrimAt = 64 + 2 * m_Outline.size();
}

} // namespace otb::sar
