// SPDX-License-Identifier: Apache-2.0
#include "otbSARSpeckleSample.h"

#include "otbSARDecibels.h"
#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

struct Block
{
  IntensityMoments moments;
  double mean = 0;
  double count = 0;
};

Block Measure(const PlaneView<const float>& amplitude, const Rect& rect)
{
  std::array<double, 4> sums{};
  std::vector<float> decibels(rect.width);
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    const float* values = amplitude.At(rect.x, y);
    ToDecibels(values, rect.width, decibels.data());
    for (Index i = 0; i < rect.width; ++i)
    {
      if (const double power = double{values[i]} * values[i]; decibels[i] > DecibelsOfZero)
      {
        sums = {sums[0] + 1, sums[1] + power, sums[2] + decibels[i], sums[3] + power * decibels[i]};
      }
    }
  }
  const double count = sums[0];
  const double meanLog = sums[2] / count * LogPowerPerDecibel;
  const double unbias = count / (count - 1);
  return {{unbias * (std::log(sums[1] / count) - meanLog), unbias * (sums[3] / sums[1] * LogPowerPerDecibel - meanLog)},
          sums[1] / count,
          count};
}

} // namespace

SpeckleSample::SpeckleSample(const Scene& scene)
{
  constexpr Index side = 64;
  std::vector<Block> blocks;
  const auto visit = [&](const Rect& rect)
  {
    const auto amplitude = scene.read(rect);
    const Rect cells = rect.Cells(side);
    std::vector<Block> measured(cells.Area());
    scene.threads.ForEach(cells.Area(), [&](Index index)
                          { measured[index] = Measure(amplitude, cells.Nth(index).Pixels(side).Within(rect)); });
    double usable = 0;
    for (const Block& block : measured)
    {
      if (block.count >= 16 && block.moments.logDeficit > 3e-5)
      {
        usable += blocks.emplace_back(block).count;
      }
    }
    return static_cast<Index>(usable);
  };
  SampleBlocks(scene.image, 4 * side, 2 << 20, visit);
  if (blocks.empty())
  {
    throw Error(
        "The image has no speckle: it is constant, tiny, or all no-data or masked. Check -channel, -nodata and -mask.");
  }
  const auto quantile = [&](double share, const auto& valueOf)
  {
    std::vector<double> values(blocks.size());
    std::transform(blocks.begin(), blocks.end(), values.begin(), valueOf);
    return Quantile(values, share);
  };
  unit = std::ldexp(
      1.0F, std::clamp(std::ilogb(quantile(0.5, [](const Block& block) { return block.mean; })) / 2, -100, 100));

  // Targets can only raise the covariance, so its lower quartile tells how far chance spreads it.
  const auto covariance = [](const Block& block) { return block.moments.logCovariance; };
  const double median = quantile(0.5, covariance);
  const double limit = median + 6 * (median - quantile(0.25, covariance));
  double count = 0;
  for (const Block& block : blocks)
  {
    const double weight = covariance(block) <= limit ? block.count : 0;
    moments = {moments.logDeficit + weight * block.moments.logDeficit,
               moments.logCovariance + weight * covariance(block)};
    count += weight;
  }
  moments = {moments.logDeficit / count, moments.logCovariance / count};
}

} // namespace otb::sar
