// SPDX-License-Identifier: Apache-2.0
#include "otbSARPasses.h"
#include "otbSARQuantile.h"

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr Index BlockSide = 8;

/** In amplitude. Single-look speckle passes 8 times its median power in 4 pixels of 1,000. */
float CeilingOf(const std::vector<float>& amplitudes)
{
  const float median = amplitudes.empty() ? 0 : MedianOfFew(amplitudes.data(), static_cast<int>(amplitudes.size()));
  return median > 0 ? std::sqrt(8.0F) * median : std::numeric_limits<float>::infinity();
}

/** Over the pixels that both passes have, and that stand out in neither: in a crowd, every block holds a target. */
std::array<double, 3> PowersAndCount(const Passes& passes, const Rect& block)
{
  std::vector<float> references;
  std::vector<float> tests;
  references.reserve(block.Area());
  tests.reserve(block.Area());
  for (Index y = block.y; y < block.Bottom(); ++y)
  {
    for (Index x = block.x; x < block.Right(); ++x)
    {
      if (std::isfinite(*passes.reference.At(x, y)) && std::isfinite(*passes.test.At(x, y)))
      {
        references.push_back(*passes.reference.At(x, y));
        tests.push_back(*passes.test.At(x, y));
      }
    }
  }
  const std::array ceilings{CeilingOf(references), CeilingOf(tests)};
  std::array<double, 3> sums{};
  for (std::size_t i = 0; i < tests.size(); ++i)
  {
    if (const double reference = references[i], test = tests[i]; reference <= ceilings[0] && test <= ceilings[1])
    {
      sums = {sums[0] + reference * reference, sums[1] + test * test, sums[2] + 1};
    }
  }
  return sums;
}

double MedianDistance(std::vector<double> values, double centre)
{
  std::transform(values.begin(), values.end(), values.begin(), [&](double value) { return std::abs(value - centre); });
  return Quantile(values, 0.5);
}

/** The median, taken again among the values near it, since changes lie to one side. */
double RobustCentre(std::vector<double> values)
{
  for (int round = 0; round < 4; ++round)
  {
    const double centre = Quantile(values, 0.5);
    const double reach = 4.5 * MedianDistance(values, centre);
    values.erase(
        std::remove_if(values.begin(), values.end(), [&](double value) { return std::abs(value - centre) > reach; }),
        values.end());
  }
  return Quantile(values, 0.5);
}

} // namespace

PassComparison::PassComparison(const PassSample& sample)
{
  std::vector<std::vector<std::array<double, 3>>> sums(sample.patches.size());
  sample.threads.ForEach(static_cast<Index>(sums.size()),
                         [&](Index number)
                         {
                           const PassSample::Patch& patch = sample.patches[number];
                           const Rect blocks = patch.test.rect.Cells(BlockSide);
                           for (Index index = 0; index < blocks.Area(); ++index)
                           {
                             sums[number].push_back(PowersAndCount(
                                 patch.View(), blocks.Nth(index).Pixels(BlockSide).Within(patch.test.rect)));
                           }
                         });
  std::vector<double> logRatios;
  std::vector<double> powers;
  for (const auto& ofPatch : sums)
  {
    for (const auto& [reference, test, count] : ofPatch)
    {
      if (reference > 0 && test > 0)
      {
        logRatios.push_back(std::log(test / reference));
        powers.push_back(test / count);
      }
    }
  }
  const double logGain = logRatios.empty() ? 0 : RobustCentre(logRatios);
  if (logRatios.empty() || (logRatios.size() > 1 && MedianDistance(logRatios, logGain) < 1e-6))
  {
    RefuseCopies();
  }
  gain = std::exp(logGain);
  unit = std::ldexp(1.0F, std::clamp(std::ilogb(Quantile(powers, 0.5)) / 2, -100, 100));
}

} // namespace otb::sar
