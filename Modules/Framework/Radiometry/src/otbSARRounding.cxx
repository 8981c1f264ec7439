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

float RoundingStep(const std::vector<float>& values, float median)
{
  std::size_t ties = 0;
  float next = std::numeric_limits<float>::infinity();
  for (const float value : values)
  {
    ties += value == median ? 1 : 0;
    next = value > median ? std::min(next, value) : next;
  }
  const double share = static_cast<double>(ties) / static_cast<double>(values.size());
  // Where the level hardly varies, even steps of a fiftieth of a decibel give the histogram teeth.
  return ties >= 10 && share > 0.002 && share < 0.95 && next <= 2.5F * median ? next - median : 0;
}

float RoundingStep(const Scene& scene)
{
  constexpr Index side = 128;
  std::vector<float> steps;
  const auto visit = [&](const Rect& rect)
  {
    std::vector<float> echoes = EchoesIn(scene.read(rect), rect);
    if (!echoes.empty())
    {
      const float median = Quantile(echoes, 0.5);
      steps.push_back(RoundingStep(echoes, median));
    }
    return static_cast<Index>(echoes.size());
  };
  SampleBlocks(scene.image, side, 32 * side * side, visit);
  return steps.empty() ? 0 : Quantile(steps, 0.5);
}

void UndoRounding(const Rect& row, const float* amplitude, float step, float* contrast)
{
  for (Index i = 0; i < row.width; ++i)
  {
    const float change = Dither(row.x + i, row.y) * step / std::max(step, amplitude[i]);
    contrast[i] += 8.686F * 2 * change / (2 + change); // 20 log10(1 + change), within 2 %
  }
}

} // namespace otb::sar
