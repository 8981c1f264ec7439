// SPDX-License-Identifier: Apache-2.0
#include "otbSARRounding.h"

#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"

#include <cmath>

namespace otb::sar
{

std::vector<float> EchoesIn(const PlaneView<const float>& amplitude, const Rect& rect)
{
  std::vector<float> echoes;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    std::copy_if(amplitude.At(rect.x, y), amplitude.At(rect.Right(), y), std::back_inserter(echoes),
                 [](float value) { return value > 0 && std::isfinite(value); });
  }
  return echoes;
}

Rounding Rounding::Of(std::vector<float>& echoes)
{
  const auto above = [&](float bound)
  {
    float next = std::numeric_limits<float>::infinity();
    for (const float value : echoes)
    {
      next = value > bound ? std::min(next, value) : next;
    }
    return next;
  };
  const float median = Quantile(echoes, 0.5);
  const auto ties = std::count(echoes.begin(), echoes.end(), median);
  const double share = static_cast<double>(ties) / static_cast<double>(echoes.size());
  // Where the level hardly varies, even steps of a fiftieth of a decibel give the histogram teeth.
  const float next = ties >= 10 && share > 0.002 && share < 0.95 ? above(median) : 0;
  if (next == 0 || next > 2.5F * median)
  {
    return {};
  }
  // Rounded decibels go on by the same ratio, and rounded amplitudes by the same difference.
  const float step = next - median;
  const bool isOfDecibels = std::abs(above(next) - next * next / median) < step * step / median / 4;
  return {isOfDecibels ? median * std::log(next / median) : step, median, isOfDecibels};
}

Rounding Rounding::Typical(std::vector<Rounding> blocks)
{
  std::stable_sort(blocks.begin(), blocks.end(), [](const Rounding& a, const Rounding& b) { return a.step < b.step; });
  return blocks.empty() ? Rounding() : blocks[blocks.size() / 2];
}

void Rounding::Undo(const Rect& row, const float* amplitude, float* contrast) const
{
  for (Index i = 0; i < row.width; ++i)
  {
    const float change = Dither(row.x + i, row.y) * ShareAt(amplitude[i]);
    contrast[i] += 8.686F * (isOfDecibels ? change : 2 * change / (2 + change)); // 20 log10(1 + change), within 2 %
  }
}

float RoundingStep(const Scene& scene)
{
  constexpr Index side = 128;
  std::vector<Rounding> blocks;
  const auto visit = [&](const Rect& rect)
  {
    std::vector<float> echoes = EchoesIn(scene.read(rect), rect);
    if (!echoes.empty())
    {
      blocks.push_back(Rounding::Of(echoes));
    }
    return static_cast<Index>(echoes.size());
  };
  SampleBlocks(scene.image, side, 32 * side * side, visit);
  return Rounding::Typical(blocks).step;
}

} // namespace otb::sar
