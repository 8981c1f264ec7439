// SPDX-License-Identifier: Apache-2.0
#include "otbSARValueProfile.h"

#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"

#include <cmath>

namespace otb::sar
{

namespace
{

/** A value near the lowest that is far more common than the next. A few true values may lie under it. */
std::optional<float> FloorOf(std::vector<float> values)
{
  constexpr int excessOverNext = 30;
  constexpr int excessOverLower = 10;
  // Even a floor that takes all the other values can start no later than this.
  const float highest = Quantile(values, 1.0 / excessOverLower);
  auto last = std::partition(values.begin(), values.end(), [&](float value) { return value <= highest; });
  const float beyond = last == values.end() ? highest : *std::min_element(last, values.end());
  std::sort(values.begin(), last);
  const auto sorted = std::partition(last, values.end(), [&](float value) { return value == beyond; });
  for (auto first = values.begin(), next = first; first != last; first = next)
  {
    next = std::upper_bound(first, sorted, *first);
    if (next != sorted && next - first > excessOverLower * (first - values.begin()) &&
        next - first > excessOverNext * (std::upper_bound(next, sorted, *next) - next))
    {
      return *first;
    }
  }
  return std::nullopt;
}

Index CountLoneZeros(const PlaneView<const float>& pixels, const Rect& rect, int component)
{
  const Rect inner = rect.Padded(-1).Within(rect);
  Index count = 0;
  for (Index index = 0; index < inner.Area(); ++index)
  {
    const Rect pixel = inner.Nth(index);
    const auto isZero = [&](Index right, Index down)
    { return pixels.At(pixel.x + right, pixel.y + down)[component] == 0; };
    count += isZero(0, 0) && !isZero(-1, 0) && !isZero(1, 0) && !isZero(0, -1) && !isZero(0, 1) ? 1 : 0;
  }
  return count;
}

} // namespace

std::optional<ValueProfile> ProfileValues(const Scene& scene, int component, std::optional<float> noData)
{
  constexpr Index side = 64;
  constexpr std::size_t fewestValues = 32;
  std::vector<ValueProfile> blocks;
  std::vector<float> all;
  Index loneZeros = 0;
  const auto visit = [&](const Rect& rect) -> Index
  {
    const auto pixels = scene.read(rect);
    std::vector<float> values;
    double zeros = 0;
    for (Index index = 0; index < rect.Area(); ++index)
    {
      const float value = pixels.At(rect.Nth(index).x, rect.Nth(index).y)[component];
      zeros += value == 0 ? 1 : 0;
      if (std::isfinite(value) && value != 0 && value != CommonFill && value != noData)
      {
        values.push_back(value);
      }
    }
    if (values.size() < fewestValues)
    {
      return 0;
    }
    ValueProfile block{Quantile(values, 0.05), Quantile(values, 0.5), Quantile(values, 0.95)};
    if (block.high == block.low)
    {
      return 0;
    }
    const auto negatives = std::count_if(values.begin(), values.end(), [](float value) { return value < 0; });
    block.negativeShare = static_cast<double>(negatives) / static_cast<double>(values.size());
    block.skew = (block.high + block.low - 2 * block.median) / (block.high - block.low);
    // Fill has no lone zeros.
    const Index lone = zeros > 0 ? CountLoneZeros(pixels, rect, component) : 0;
    block.zeroShare = lone > 0 ? zeros / static_cast<double>(rect.Area()) : 0;
    loneZeros += lone;
    blocks.push_back(block);
    all.insert(all.end(), values.begin(), values.end());
    return static_cast<Index>(values.size());
  };
  SampleBlocks(scene.image, side, 32 * side * side, visit);
  if (blocks.empty())
  {
    return std::nullopt;
  }

  const auto sortBy = [&](double ValueProfile::*field)
  {
    std::stable_sort(blocks.begin(), blocks.end(), [&](const auto& a, const auto& b) { return a.*field < b.*field; });
    return blocks[blocks.size() / 2];
  };
  const double negativeShare = sortBy(&ValueProfile::negativeShare).negativeShare;
  const double zeroShare = sortBy(&ValueProfile::zeroShare).zeroShare;
  ValueProfile typical = sortBy(&ValueProfile::skew);
  typical.zeroShare = zeroShare;
  const auto nearZero = std::count_if(all.begin(), all.end(), [](float value) { return std::abs(value) <= 3; });
  typical.hasStrayZeros = loneZeros >= std::max<Index>(8, 3 * nearZero);
  typical.negativeShare = negativeShare;
  typical.floor = FloorOf(std::move(all));
  return typical;
}

} // namespace otb::sar
