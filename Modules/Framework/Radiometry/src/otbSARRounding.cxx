// SPDX-License-Identifier: Apache-2.0
#include "otbSARRounding.h"

#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARVectorised.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** Whether the values around the median are far from equally common, or equally spaced. Counts that were scaled and
 * rounded a second time are so. */
bool IsComb(const std::vector<float>& echoes, float median, float step)
{
  constexpr int reach = 4;
  std::array<double, 2 * reach + 1> counts{};
  for (const float value : echoes)
  {
    if (const float place = (value - median) / step; std::abs(place) < reach + 0.5F)
    {
      ++counts[std::lround(place) + reach];
    }
  }
  for (std::size_t index = 1; index + 1 < counts.size(); ++index)
  {
    const double even = (counts[index - 1] + counts[index + 1]) / 2;
    if (std::abs(counts[index] - even) > even / 4 + 4 * std::sqrt(even + counts[index]))
    {
      return true;
    }
  }
  return false;
}

} // namespace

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
  if (isOfDecibels)
  {
    return {median * std::log(next / median), median, isOfDecibels};
  }
  // A dither of 0.7 dB evens out a comb, and hardly widens speckle.
  const float widest = 0.08F * median;
  return {step, median, isOfDecibels,
          2 * step < widest && IsComb(echoes, median, step) ? std::min(widest / step, 9.0F) : 1};
}

Rounding Rounding::Typical(std::vector<Rounding> blocks)
{
  std::stable_sort(blocks.begin(), blocks.end(),
                   [](const Rounding& a, const Rounding& b)
                   { return a.step * a.ditheredSteps < b.step * b.ditheredSteps; });
  return blocks.empty() ? Rounding() : blocks[blocks.size() / 2];
}

void Rounding::Undo(const Rect& row, const float* amplitude, float* contrast) const
{
  const auto undo = [*this, row, amplitude, contrast](int i)
  {
    const float share = ShareAt(amplitude[i]);
    const float change = Dither(row.x + i, row.y) * std::min(ditheredSteps * share, std::max(share, 1.0F));
    contrast[i] += 8.686F * (isOfDecibels ? change : 2 * change / (2 + change)); // 20 log10(1 + change), within 2 %
  };
  ForEachLane(static_cast<int>(row.width), undo);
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
