// SPDX-License-Identifier: Apache-2.0
#include "otbSARDifference.h"

#include "otbSARWindowTotals.h"
#include "otbSARVectorised.h"

namespace otb::sar
{
namespace
{

void Split(const float* difference, Index count, float* root, std::uint8_t* side)
{
  ForEachLane(count,
              [=](Index i)
              {
                const float value = difference[i];
                root[i] = std::sqrt(std::abs(value));
                side[i] = value < 0 ? 1 : 0;
              });
}

void ZeroLeftOut(float* values, Index count)
{
  std::transform(values, values + count, values, [](float value) { return std::isnan(value) ? 0 : value; });
}

void KeepLeftOut(const Passes& passes, const Rect& row, float* values)
{
  const float* reference = passes.reference.At(row.x, row.y);
  const float* test = passes.test.At(row.x, row.y);
  for (Index i = 0; i < row.width; ++i)
  {
    values[i] = std::isunordered(reference[i], test[i]) ? LeftOut : values[i];
  }
}

} // namespace

Difference::Difference(double gain, float unit, int radius)
  : m_Unit(unit), m_ReferenceWeight(static_cast<float>(std::sqrt(gain) / unit)), m_Radius(radius)
{
}

double Difference::Scale() const
{
  return std::pow(double{m_Unit} / (2 * m_Radius + 1), 2);
}

void Difference::Subtract(const Passes& passes, const Rect& row, float* difference) const
{
  // 300 dB above the typical pixel, so that no square or sum overflows.
  const float greatest = 1e15F;
  ForEachLane(row.width,
              [before = passes.reference.At(row.x, row.y), after = passes.test.At(row.x, row.y),
               weight = m_ReferenceWeight, perUnit = 1 / m_Unit, greatest, difference](Index i)
              {
                const float a = std::min(after[i] * perUnit, greatest);
                const float b = std::min(before[i] * weight, greatest);
                difference[i] = (a - b) * (a + b);
              });
}

Statistic Difference::Compute(const Passes& passes, const Rect& image, const Rect& region, const Threads& threads)
{
  const Rect summed = region.Padded(m_Radius).Within(image);
  if (m_Steady)
  {
    m_Steady->Prepare(passes, image, summed, threads);
  }
  const auto subtract = [&](const Rect& row, float* difference)
  {
    Subtract(passes, row, difference);
    if (m_Steady)
    {
      m_Steady->Damp(passes, row, m_Unit, difference);
    }
  };
  m_Roots.Reset(region);
  m_Sides.Reset(region);
  if (m_Radius == 0)
  {
    threads.ForEachRow(region,
                       [&](const Rect& row)
                       {
                         std::array<float, 1024> piece{};
                         for (Index x = row.x; x < row.Right(); x += piece.size())
                         {
                           const Rect part = Rect{x, row.y, piece.size(), 1}.Within(row);
                           subtract(part, piece.data());
                           Split(piece.data(), part.width, m_Roots.At(x, row.y), m_Sides.At(x, row.y));
                         }
                       });
    return {m_Roots, /*texture=*/{}, m_Sides};
  }
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    subtract(row, samples[0]);
    ZeroLeftOut(samples[0], row.width);
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    KeepLeftOut(passes, row, totals[0]);
    Split(totals[0], row.width, m_Roots.At(row.x, row.y), m_Sides.At(row.x, row.y));
  };
  SumBoxes<float>({summed, 1, load}, m_Radius, region, threads, store);
  return {m_Roots, /*texture=*/{}, m_Sides};
}

void Difference::WriteMean(const Passes& passes, const Threads& threads, const PlaneView<float>& mean) const
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    Subtract(passes, row, samples[0]);
    std::transform(samples[0], samples[0] + row.width, samples[1],
                   [](float value) { return std::isnan(value) ? 0.0F : 1.0F; });
    ZeroLeftOut(samples[0], row.width);
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    std::transform(totals[0], totals[0] + row.width, totals[1], mean.At(row.x, row.y),
                   [unit = m_Unit](float sum, float count) { return sum / count * unit * unit; });
    KeepLeftOut(passes, row, mean.At(row.x, row.y));
  };
  SumBoxes<float>({passes.test.rect.Within(passes.reference.rect), 2, load}, m_Radius, mean.rect, threads, store);
}

} // namespace otb::sar
