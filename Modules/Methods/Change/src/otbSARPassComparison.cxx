// SPDX-License-Identifier: Apache-2.0
#include "otbSARDifference.h"
#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARRegistration.h"
#include "otbSARSampleGrid.h"

namespace otb::sar
{
namespace
{

constexpr Index BlockSide = 8;
constexpr int RegisteredPatches = 16;
constexpr double VisibleShift = 0.4;

/** In amplitude. Single-look speckle passes 8 times its median power in 4 pixels of 1,000. */
float CeilingOf(std::vector<float> amplitudes)
{
  const float median = amplitudes.empty() ? 0 : Quantile(amplitudes, 0.5);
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

std::optional<Registration::Shift> ShiftOf(const std::vector<std::array<Plane<float>, 2>>& patches,
                                           const Threads& threads)
{
  std::vector<Registration> each(patches.size());
  threads.ForEach(static_cast<Index>(each.size()),
                  [&](Index index) { each[index].Add(patches[index][0], patches[index][1], patches[index][0].rect); });
  Registration all;
  std::for_each(each.begin(), each.end(), [&](const Registration& one) { all.Merge(one); });
  return all.Result();
}

Findings Describe(const std::optional<Registration::Shift>& shift)
{
  if (!shift)
  {
    return {{},
            {Text("The two images show no common detail within ", Registration::Reach,
                  " pixels, so their registration cannot be checked. See that they show the same ground, and are "
                  "co-registered.")}};
  }
  const std::string amount = shift->Describe();
  if (shift->Length() < VisibleShift)
  {
    return {{Text("The test image lies ", amount, " from the reference.")}, {}};
  }
  return {{},
          {Text("The images are misregistered: the test image lies ", amount,
                " from the reference. Edges and bright points will show as changes. Co-register them, for instance "
                "with otbcli_FineRegistration.")}};
}

} // namespace

PassComparison::PassComparison(const SceneWith<Passes>& scene)
{
  std::vector<double> logRatios;
  std::vector<double> powers;
  std::vector<std::array<Plane<float>, 2>> kept;
  int patches = 0;
  const auto visit = [&](const Rect& patch)
  {
    const Passes passes = scene.read(patch);
    const Rect blocks = patch.Cells(BlockSide);
    Index usable = 0;
    for (Index index = 0; index < blocks.Area(); ++index)
    {
      if (const auto [reference, test, count] =
              PowersAndCount(passes, blocks.Nth(index).Pixels(BlockSide).Within(patch));
          reference > 0 && test > 0)
      {
        logRatios.push_back(std::log(test / reference));
        powers.push_back(test / count);
        usable += static_cast<Index>(count);
      }
    }
    if (2 * usable > patch.Area() && patches++ % 2 == 0 && patches <= 2 * RegisteredPatches)
    {
      kept.push_back({Plane<float>(patch), Plane<float>(patch)});
      CopyPixels(passes.reference, kept.back()[0], patch);
      CopyPixels(passes.test, kept.back()[1], patch);
    }
    return usable;
  };
  SampleBlocks(scene.image, Registration::PatchSide, 1 << 20, visit);
  if (logRatios.empty())
  {
    throw Error("No pixel has an echo in both images: all are zero, no-data or masked. Check -nodata and -mask.");
  }
  const double logGain = RobustCentre(logRatios);
  if (logRatios.size() > 1 && MedianDistance(logRatios, logGain) < 1e-6)
  {
    throw Error(
        "The two images are the same in most of the scene, but for a gain, so there is no clutter to fit. Give two "
        "different passes; if they are two bands of one file, add -channel 1:2.");
  }
  gain = std::exp(logGain);
  unit = std::ldexp(1.0F, std::clamp(std::ilogb(Quantile(powers, 0.5)) / 2, -100, 100));
  findings = Describe(ShiftOf(kept, scene.threads));
}

} // namespace otb::sar
