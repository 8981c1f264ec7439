// SPDX-License-Identifier: Apache-2.0
#include "otbSARSeriesSummary.h"

#include <cmath>

namespace otb::sar
{
namespace
{

template <class TOperation>
void Fold(const float* values, std::vector<float>& results, const TOperation& operation)
{
  std::transform(results.begin(), results.end(), values, results.begin(), operation);
}

std::vector<float> SumOf(const SeriesView& series, Index first, Index count)
{
  std::vector<float> sums(series.pixels);
  for (Index frame = first; frame < first + count; ++frame)
  {
    Fold(series[frame], sums, std::plus<>());
  }
  return sums;
}

/** Square roots, so that the few large steps of a crossing count for little. */
std::vector<float> SumOfRootSteps(const SeriesView& series)
{
  std::vector<float> sums(series.pixels);
  for (Index frame = 1; frame < series.frames; ++frame)
  {
    const float* before = series[frame - 1];
    const float* values = series[frame];
    for (std::size_t i = 0; i < sums.size(); ++i)
    {
      sums[i] += std::sqrt(std::abs(values[i] - before[i]));
    }
  }
  return sums;
}

/** The sum of the differences that would give this peak if they were all alike, by Winitzki's form of Lambert's
 * function. `unit` is the length times eta. */
float Linearised(float peak, float unit)
{
  const float growth = std::log1p(peak / unit);
  return unit * growth * (1 - std::log1p(growth) / (2 + growth));
}

} // namespace

void KeepPolarity(const SeriesView& series, const WindowPair& windows, Polarity polarity, float* map)
{
  if (polarity == Polarity::Any)
  {
    return;
  }
  const float sign = polarity == Polarity::Bright ? 1 : -1;
  const float share = 2.0F * windows.length / static_cast<float>(series.frames);
  std::vector<float> excess = SumOf(series, 0, windows.length);
  Fold(SumOf(series, windows.gap, windows.length).data(), excess, std::plus<>());
  Fold(SumOf(series, 0, series.frames).data(), excess, [share](float sum, float total) { return sum - share * total; });
  for (Index step = 0; step < windows.Steps(series.frames); ++step, map += series.pixels)
  {
    for (const Index start : {step, step + windows.gap})
    {
      if (step > 0)
      {
        Fold(series[start + windows.length - 1], excess, std::plus<>());
        Fold(series[start - 1], excess, std::minus<>());
      }
    }
    std::transform(excess.begin(), excess.end(), map, map,
                   [sign](float side, float value) { return sign * side >= 0 ? value : 0; });
  }
}

void SeriesSummary::Compute(const FrameMapper& mapper, Polarity polarity, bool isLinear, const Frames& frames,
                            const Rect& region, const Threads& threads)
{
  const std::vector<WindowPair>& windows = mapper.Settings().windows;
  brightness.Reset(region);
  noise.Reset(region);
  peaks.resize(windows.size());
  std::for_each(peaks.begin(), peaks.end(), [&](Plane<float>& plane) { plane.Reset(region); });
  const auto summarise = [&](const Rect& row, const SeriesView& series, const float* shares)
  {
    const auto store = [&](const std::vector<float>& values, Plane<float>& plane, const auto& finish)
    {
      std::transform(values.begin(), values.end(), shares, plane.At(row.x, row.y),
                     [&](float value, float share) { return share > 0 ? finish(value, share) : LeftOut; });
    };
    // A smoothing window that is cut short leaves more noise.
    const auto count = static_cast<float>(series.frames);
    store(SumOf(series, 0, series.frames), brightness, [&](float sum, float /*share*/) { return sum / count; });
    store(SumOfRootSteps(series), noise,
          [&](float sum, float share) { return sum * sum / (count * count) * std::sqrt(share); });
    const Plane<float> map(Rect{0, 0, row.width, series.frames});
    for (std::size_t pair = 0; pair < windows.size(); ++pair)
    {
      mapper.Map(series, windows[pair], map.data);
      KeepPolarity(series, windows[pair], polarity, map.data);
      std::vector<float> greatest(row.width);
      for (Index step = 0; step < windows[pair].Steps(series.frames); ++step)
      {
        Fold(map.At(0, step), greatest, [](float a, float b) { return a > b ? a : b; });
      }
      const auto unit = static_cast<float>(windows[pair].length * mapper.Settings().eta);
      store(greatest, peaks[pair],
            [&](float peak, float share) { return (isLinear ? Linearised(peak, unit) : peak) * std::sqrt(share); });
    }
  };
  mapper.Visit(frames, region, threads, summarise);
}

} // namespace otb::sar
