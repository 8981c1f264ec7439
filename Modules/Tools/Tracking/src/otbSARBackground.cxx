// SPDX-License-Identifier: Apache-2.0
#include "otbSARBackground.h"

#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr float Unknown = 1e30F;
// A mover must be narrower than the one, and the streak of an echo than the other.
constexpr int PatchSide = 7;
constexpr int StreakSide = 11;
// Of a Gaussian, in deviations.
constexpr float QuartileGap = 1.35F;

/** Sorts each column of a matrix by Batcher's merge exchange, whose steps are the same for all and so vectorise. */
void SortColumns(cv::Mat1f& values)
{
  for (int run = 1; run < values.rows; run *= 2)
  {
    for (int gap = run; gap > 0; gap /= 2)
    {
      for (int first = gap % run; first + gap < values.rows; first += 2 * gap)
      {
        for (int row = first; row < std::min(first + gap, values.rows - gap); ++row)
        {
          float* low = values[row];
          float* high = values[row + gap];
          for (int x = row / (2 * run) == (row + gap) / (2 * run) ? 0 : values.cols, end = values.cols; x < end; ++x)
          {
            const float least = std::min(low[x], high[x]);
            high[x] = std::max(low[x], high[x]);
            low[x] = least;
          }
        }
      }
    }
  }
}

/** An image for each share. NaN where too few samples have the pixel. */
std::vector<cv::Mat1f> QuantilesInTime(const std::vector<cv::Mat1f>& samples, const std::vector<float>& shares,
                                       const Threads& threads)
{
  constexpr int fewest = 5;
  const cv::Size size = samples[0].size();
  std::vector<cv::Mat1f> quantiles(shares.size());
  std::generate(quantiles.begin(), quantiles.end(), [&] { return cv::Mat1f(size, LeftOut); });
  threads.ForEach(size.height,
                  [&](Index row)
                  {
                    const auto y = static_cast<int>(row);
                    cv::Mat1f series(static_cast<int>(samples.size()), size.width);
                    for (int index = 0; index < series.rows; ++index)
                    {
                      std::transform(samples[index][y], samples[index][y] + size.width, series[index],
                                     [](float value) { return std::isnan(value) ? Unknown : value; });
                    }
                    SortColumns(series);
                    for (int x = 0; x < size.width; ++x)
                    {
                      int count = series.rows;
                      while (count > 0 && series(count - 1, x) == Unknown)
                      {
                        --count;
                      }
                      for (std::size_t index = 0; count >= fewest && index < shares.size(); ++index)
                      {
                        quantiles[index](y, x) = series(static_cast<int>(shares[index] * static_cast<float>(count)), x);
                      }
                    }
                  });
  return quantiles;
}

/** OpenCV's opening or closing by a square, which ignores NaN. */
cv::Mat1f Morphed(const cv::Mat1f& values, cv::MorphTypes operation, int side)
{
  cv::Mat1f result = values.clone();
  cv::patchNaNs(result, operation == cv::MORPH_OPEN ? Unknown : -Unknown);
  cv::morphologyEx(result, result, operation, cv::Mat1b::ones(side, side));
  return result;
}

/** For each pixel, the typical spread of those of its level. Its own spread would be that of the traffic on it. */
cv::Mat1f NoiseByLevel(const cv::Mat1f& levels, const cv::Mat1f& spread)
{
  constexpr std::size_t classSize = 400;
  const cv::Mat1b known = Known(levels);
  const std::vector<float> sampledLevels = SampleOf(levels, known, 16000);
  const std::vector<float> sampledSpreads = SampleOf(spread, known, 16000);
  std::vector<std::size_t> order(sampledLevels.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return sampledLevels[a] < sampledLevels[b]; });
  std::vector<float> bounds;
  std::vector<float> noises{0};
  const std::size_t classes = order.empty() ? 0 : std::max<std::size_t>(order.size() / classSize, 1);
  for (std::size_t index = 0; index < classes; ++index)
  {
    const auto first = order.begin() + index * order.size() / classes;
    std::vector<float> spreads(order.size() / classes);
    std::transform(first, first + spreads.size(), spreads.begin(),
                   [&](std::size_t pixel) { return sampledSpreads[pixel]; });
    bounds.push_back(index == 0 ? -Unknown : sampledLevels[*first]);
    noises.push_back(Quantile(spreads, 0.5));
  }
  cv::Mat1f noise(levels.size());
  std::transform(levels.begin(), levels.end(), noise.begin(),
                 [&](float level)
                 { return noises[std::upper_bound(bounds.begin(), bounds.end(), level) - bounds.begin()]; });
  return noise;
}

} // namespace

Background::Background(std::vector<cv::Mat1f> samples, float leastNoise, const Threads& threads)
{
  const std::vector<cv::Mat1f> raw = QuantilesInTime(samples, {0.25, 0.5, 0.75}, threads);
  m_Median = raw[1];
  m_Noise = std::fmax(MedianOf(raw[2] - raw[0]) / QuartileGap, leastNoise);
  threads.ForEach(static_cast<Index>(samples.size()), [&](Index index) { Level(samples[index]); });
  const std::vector<cv::Mat1f> levelled = QuantilesInTime(samples, {0.25, 0.5, 0.75, 0.85}, threads);
  m_Median = levelled[1];
  const cv::Mat1f spread = (levelled[2] - levelled[0]) / QuartileGap;
  m_Noise = std::fmax(MedianOf(spread), leastNoise);
  m_Shadows = SideOf(m_Median, levelled[3], spread);
  m_Echoes = {-m_Median, m_Shadows.noise};
}

Background::Side Background::SideOf(const cv::Mat1f& median, const cv::Mat1f& high, const cv::Mat1f& spread) const
{
  // Where vehicles queue, the median is their shadow. A high quantile is not, but holds the streaks of their echoes,
  // which the opening takes out.
  Side side;
  side.ground = cv::max(Morphed(high, cv::MORPH_OPEN, StreakSide), median);
  side.ground -= MedianOf(side.ground - median);
  side.ground.setTo(LeftOut, ~Known(median));
  side.noise = cv::max(NoiseByLevel(side.ground, spread), m_Noise);
  return side;
}

bool Background::Level(cv::Mat1f& frame) const
{
  constexpr int cell = 6;
  cv::Mat1f change = frame - m_Median;
  const float typical = MedianOf(change);
  if (std::isnan(typical))
  {
    return false;
  }
  cv::patchNaNs(change, typical);
  const bool differs = cv::norm(change, cv::NORM_INF) > 0;
  change = cv::max(cv::min(change, typical + 2 * m_Noise), typical - 2 * m_Noise);
  cv::Mat1f gain;
  cv::resize(change, gain, (frame.size() + cv::Size(cell, cell)) / cell, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(gain, gain, {}, 2);
  cv::resize(gain, change, frame.size());
  frame -= change;
  return differs;
}

Background::Excess Background::ExcessOf(const cv::Mat1f& frame, bool isShadow) const
{
  const Side& side = isShadow ? m_Shadows : m_Echoes;
  const cv::Mat1f values = isShadow ? frame : cv::Mat1f(-frame);
  Excess excess;
  excess.depth = side.ground - values;
  // The rim of a frame is often dark, and moves over the ground.
  cv::Mat1b unknown;
  cv::dilate(~Known(excess.depth), unknown, cv::Mat1b::ones(5, 5), {-1, -1}, 1, cv::BORDER_CONSTANT, 255);
  excess.depth = cv::min(excess.depth, cv::Mat1f(Morphed(values, cv::MORPH_CLOSE, PatchSide) - values));
  excess.depth.setTo(0, unknown);
  excess.contrast = excess.depth / side.noise;
  return excess;
}

} // namespace otb::sar
