// SPDX-License-Identifier: Apache-2.0
#include "otbSARDifferenceFits.h"

#include "otbSARCompoundTail.h"
#include "otbSARError.h"
#include "otbSARGoodnessOfFit.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

// The fit blends two neighbours. They run from one look, where z is a Laplace variate, to where z is about Gaussian.
constexpr std::array<int, 6> Looks{1, 2, 4, 10, 30, 120};
// Empirical. The floor must stay well under 1, where the texture would vanish and its order be left undetermined.
constexpr double GreatestFloor = 0.75;

/** How near a law comes to the histograms of the positive and the negative differences. */
template <class TLaw>
std::string DescribeFit(const std::array<DecibelHistogram, 2>& sides, const TLaw& law)
{
  const auto total = static_cast<double>(sides[0].Total() + sides[1].Total());
  GoodnessOfFit both;
  for (const int side : {0, 1})
  {
    if (const auto count = static_cast<double>(sides[side].Total()); count > 0)
    {
      const TLaw own = side == 0 ? law : law.Mirrored();
      const auto tail = InterpolateTail(
          [&](double decibels) { return own.LogSurvival(std::exp(decibels * LogPowerPerDecibel)); }, -120, 120, 241);
      both.Add(GoodnessOfFit(sides[side], tail, count / total));
    }
  }
  return both.Describe();
}

} // namespace

void SignedPowers(const Statistic& statistic, const Rect& row, double* values)
{
  const float* roots = statistic.amplitude.At(row.x, row.y);
  std::transform(roots, roots + row.width, statistic.sides.At(row.x, row.y), values,
                 [](double root, int side) { return (1 - 2 * side) * root * root; });
}

Findings CompareLaws(const SceneWith<Statistic>& scene, double scale)
{
  std::array<DecibelHistogram, 2> sides;
  DifferenceMoments moments;
  double size = 0;
  const auto visit = [&](const Rect& block)
  {
    const Statistic statistic = scene.read(block);
    std::vector<double> values(block.width);
    std::vector<FixedDecibel> decibels(block.width);
    Index usable = 0;
    for (Index y = block.y; y < block.Bottom(); ++y)
    {
      SignedPowers(statistic, {block.x, y, block.width, 1}, values.data());
      ToFixedDecibels(statistic.amplitude.At(block.x, y), block.width, 0, decibels.data());
      for (Index i = 0; i < block.width; ++i)
      {
        if (const double z = values[i]; decibels[i] > FixedZero)
        {
          sides[z < 0 ? 1 : 0].Add(decibels[i]);
          moments.raw = {moments.raw[0] + z, moments.raw[1] + z * z, 0};
          size += std::abs(z);
          ++usable;
        }
      }
    }
    return usable;
  };
  SampleBlocks(scene.image, 128, 1 << 20, visit);
  const Index pixels = sides[0].Total() + sides[1].Total();
  if (pixels < 2)
  {
    return {};
  }
  const auto count = static_cast<double>(pixels);
  moments.raw = {moments.raw[0] / count, moments.raw[1] / count, 0};
  const auto gaussian = GaussianDifference::Estimate(moments);
  const auto homogeneous = HomogeneousDifference::Estimate(moments);
  const auto gamma = GammaDifference::EstimateWithSize(moments, size / count);
  return {{Text("Moment fits to the difference of ", pixels, " pixels of the whole scene:"),
           gaussian.deviation > 0 ? Text("  gaussian: mean ", scale * gaussian.mean, ", deviation ",
                                         scale * gaussian.deviation, "; ", DescribeFit(sides, gaussian))
                                  : "  gaussian: no solution",
           homogeneous ? Text("  uniform: mean sizes ", scale * homogeneous->below, " and ", scale * homogeneous->above,
                              "; ", DescribeFit(sides, *homogeneous))
                       : "  uniform: no solution",
           gamma ? Text("  gamma: order ", gamma->order, ", k1 ", scale * gamma->k1, ", k2 ", scale * gamma->k2, "; ",
                        DescribeFit(sides, *gamma))
                 : "  gamma: no texture shows, so it equals uniform"},
          {}};
}

CalibratedCFAR::Fitter DifferenceFitter(DifferenceLaw law, const Ring& ring, int radius)
{
  // The variance of ln |z|, times the pixels that make one independent sample. Unsmoothed, |z| is exponential.
  // Smoothed, z is about Gaussian, and its logarithm is taken as correlated over half of the window.
  const double variance = radius == 0 ? Polygamma(1, 1) : Polygamma(1, 0.5) / 4 * std::pow(2 * radius + 1, 2) / 2;
  return [law, levelVariance = LocalContrast::LevelVariance(ring, variance)](const ClassSample& sample)
  {
    CompoundTailFit::Model model;
    model.texture = law == DifferenceLaw::Gamma ? TextureKind::Gamma : TextureKind::None;
    model.levelVariance = levelVariance;
    model.greatestFloor = GreatestFloor;
    const double share = std::clamp(sample.units.nonZeroShare, 1e-6, 1 - 1e-6);
    if (law == DifferenceLaw::Gaussian)
    {
      const double start = SolveFalling([&](double z) { return NormalTail(z) - share; }, 0, 1);
      model.speckles = {[=](double x)
                        { return LogNormalTail(start + std::exp(std::min(x, 300.0))) - LogNormalTail(start); }};
      return CompoundTailFit(model)(sample).Named("Gaussian");
    }
    std::transform(Looks.begin(), Looks.end(), std::back_inserter(model.speckles),
                   [&](int looks) { return MultiLookDifferenceTail(looks, share); });
    const CompoundTail tail = CompoundTailFit(model)(sample);
    const auto place = static_cast<int>(tail.specklePlace);
    const double looks = Looks[place] * std::pow(1.0 * Looks[place + 1] / Looks[place], tail.specklePlace - place);
    return tail.Named(law == DifferenceLaw::Homogeneous ? Text("uniform scene (looks ", looks, ")")
                                                        : Text("Gamma texture (order ", tail.texture.gammaShape,
                                                               ", floor ", tail.floor, ", looks ", looks, ")"));
  };
}

} // namespace otb::sar
