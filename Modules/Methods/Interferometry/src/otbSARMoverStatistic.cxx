// SPDX-License-Identifier: Apache-2.0
//
// The plan: one pass over the interferogram fills a plane with the square root of the statistic, which the CFAR takes
// as an amplitude. The magnitude-and-phase statistic needs a second pass, which sets each magnitude against its ring's.
#include "otbSARMoverStatistic.h"

#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

/** The looks of a window, from the median ratio of the IMP metric to the DPCA residue. In clutter that ratio follows
 * Beta(1/2, looks - 1/2) whatever the texture, but for a factor that the coherence gives. */
double LooksFrom(double medianShare, double coherence, double pixels)
{
  const double share = std::min(medianShare * 2 * coherence / (1 + coherence), 0.99);
  const auto excess = [&](double logLooks)
  { return GammaRatioThreshold(0.5, 0.5 + std::exp(std::clamp(logLooks, -10.0, 10.0)), 0.5) - share / (1 - share); };
  return std::min(1 + std::exp(std::min(SolveFallingOrInfinity(excess, 0, 1), 10.0)), pixels);
}

} // namespace

InterferogramSample::InterferogramSample(const SceneWith<Channels>& scene, const Interferogram& interferogram)
{
  DecibelHistogram shares;
  const auto visit = [&](const Rect& block)
  {
    const Plane<FixedDecibel> metrics(block);
    const Plane<FixedDecibel> residues(block);
    const auto convert = [&](const Rect& row, Interferogram::Row means)
    {
      float* root = means[Interferogram::Imaginary];
      ToRootOfMetric(means, row.width, root);
      ToFixedDecibels(root, row.width, 0, metrics.At(row.x, row.y));
      ToRootOfResidue(means, row.width, root);
      ToFixedDecibels(root, row.width, 0, residues.At(row.x, row.y));
    };
    interferogram.Visit(scene.read(block.Padded(interferogram.Radius()).Within(scene.image)), block,
                        Interferogram::Residue, scene.threads, convert);
    metric.Add(metrics.data, block.Area());
    residue.Add(residues.data, block.Area());
    Index usable = 0;
    for (Index index = 0; index < block.Area(); ++index)
    {
      if (std::min(metrics.data[index], residues.data[index]) > FixedZero)
      {
        shares.Add(static_cast<FixedDecibel>(
            std::clamp<int>(metrics.data[index] - residues.data[index], -FixedLimit, FixedLimit)));
        ++usable;
      }
    }
    return usable;
  };
  SampleBlocks(scene.image, 256, 1 << 20, visit);
  looks = LooksFrom(std::exp(shares.QuantileOfNonZero(0.5) * LogPowerPerDecibel / StepsPerDecibel),
                    interferogram.Balance().Coherence(), interferogram.WindowPixels());
}

MoverPlanes::MoverPlanes(const Interferogram& interferogram, MoverStatistic statistic, const Ring& ring,
                         std::optional<JointLaw> joint)
  : m_Interferogram(interferogram), m_Statistic(statistic), m_Ring(ring), m_Joint(std::move(joint))
{
}

Index MoverPlanes::Margin(MoverStatistic statistic, int radius, const Ring& ring)
{
  return radius + (statistic == MoverStatistic::MagnitudePhase ? ring.OuterRadius() : 0);
}

Statistic MoverPlanes::Compute(const Channels& channels, const Rect& image, const Rect& region, const Threads& threads,
                               Extras extras)
{
  const bool isJoint = m_Statistic == MoverStatistic::MagnitudePhase;
  const bool isResidue = m_Statistic == MoverStatistic::DPCA;
  const Rect all = region.Padded(Margin(m_Statistic, 0, m_Ring)).Within(image);
  m_Root.Reset(isResidue ? Rect{} : all);
  m_Residue.Reset(isResidue || extras.texture ? all : Rect{});
  m_MagnitudeDecibels.Reset(isJoint ? all : Rect{});
  m_Complex.Reset(extras.interferogram ? all : Rect{});
  const auto store = [&](const Rect& row, Interferogram::Row means)
  {
    if (!isResidue)
    {
      ToRootOfMetric(means, row.width, m_Root.At(row.x, row.y));
    }
    if (isResidue || extras.texture)
    {
      ToRootOfResidue(means, row.width, m_Residue.At(row.x, row.y));
    }
    if (isJoint)
    {
      float* magnitude = m_MagnitudeDecibels.At(row.x, row.y);
      ToRootOfMagnitude(means, row.width, magnitude);
      ToDecibels(magnitude, row.width, magnitude);
    }
    if (extras.interferogram)
    {
      std::transform(means[Interferogram::Real], means[Interferogram::Real] + row.width,
                     means[Interferogram::Imaginary], m_Complex.At(row.x, row.y),
                     [](float real, float imaginary) { return ComplexPixel(real, imaginary); });
    }
  };
  m_Interferogram.Visit(channels, all, isResidue || extras.texture ? Interferogram::Residue : Interferogram::Imaginary,
                        threads, store);
  if (isJoint)
  {
    ToSurprise(region, threads);
  }
  return {isResidue ? m_Residue : m_Root, m_Residue};
}

void MoverPlanes::ToSurprise(const Rect& region, const Threads& threads)
{
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    const float* decibels = m_MagnitudeDecibels.At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      const bool usable = decibels[i] > DecibelsOfZero;
      samples[0][i] = usable ? 1 : 0;
      samples[1][i] = usable ? decibels[i] : 0;
    }
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    const float* decibels = m_MagnitudeDecibels.At(row.x, row.y);
    float* root = m_Root.At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      const double logPower = totals[1][i] / totals[0][i] * LogPowerPerDecibel - m_Joint->MeanLogMagnitude();
      const double logXi = decibels[i] * LogPowerPerDecibel - logPower;
      const double zeta = double{root[i]} * root[i] * std::exp(-logPower);
      root[i] = std::isnan(logXi) ? LeftOut : static_cast<float>(std::sqrt(m_Joint->Surprise(logXi, zeta)));
    }
  };
  SumRings<float>({m_MagnitudeDecibels.rect, 2, load}, m_Ring, region, threads, store);
}

ComplexPixel MoverPlanes::InterferogramAt(Index x, Index y) const
{
  return *m_Complex.At(x, y);
}

ComplexPixel MoverPlanes::ClutterAround(Index x, Index y) const
{
  // About 200 pixels give the level to 3 %.
  const Index outer = m_Ring.OuterRadius();
  const Index stride = std::max<Index>(outer / 7, 1);
  std::vector<float> reals;
  std::vector<float> imaginaries;
  for (Index dy = -outer; dy <= outer; dy += stride)
  {
    for (Index dx = -outer; dx <= outer; dx += stride)
    {
      if (std::max(std::abs(dx), std::abs(dy)) > m_Ring.GuardRadius() &&
          Rect{x + dx, y + dy, 1, 1}.Within(m_Complex.rect).Area() > 0)
      {
        if (const ComplexPixel value = InterferogramAt(x + dx, y + dy); std::isfinite(value.real() + value.imag()))
        {
          reals.push_back(value.real());
          imaginaries.push_back(value.imag());
        }
      }
    }
  }
  return reals.empty() ? 0 : ComplexPixel(Quantile(reals, 0.5), Quantile(imaginaries, 0.5));
}

} // namespace otb::sar
