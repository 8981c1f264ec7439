// SPDX-License-Identifier: Apache-2.0
#include "otbSARRingMoments.h"

#include "otbSARDifferenceFits.h"
#include "otbSARError.h"
#include "otbSARSampleGrid.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARWindowTotals.h"

#include <atomic>

namespace otb::sar
{
namespace
{

constexpr double LeastOrder = 0.01;

double ShapeOf(double order)
{
  return std::log1p(3 / order);
}

FamilyTable::LogSurvival PositiveSideOf(double shape)
{
  if (shape == 0)
  {
    return [](double height) { return -std::exp(height); };
  }
  const double order = 3 / std::expm1(shape);
  return InterpolateTail([law = GammaDifference{order, 0, 1 / order}](double height)
                         { return law.LogSurvival(std::exp(height)); },
                         -12, 20, 65);
}

} // namespace

RingMoments::RingMoments(DifferenceLaw law, const Ring& ring) : m_Law(law), m_Ring(ring)
{
  if (law == DifferenceLaw::Gamma)
  {
    m_GammaScores.emplace(FamilyTable::Axis{0, ShapeOf(LeastOrder), 200}, FamilyTable::Axis{-12, 20, 321},
                          PositiveSideOf);
  }
}

template <class TVisitor>
void RingMoments::Sweep(const Statistic& statistic, const Rect& region, const Threads& threads,
                        const TVisitor& visit) const
{
  const auto load = [&](const Rect& row, ChannelRows<double> samples)
  {
    SignedPowers(statistic, row, samples[1]);
    for (Index i = 0; i < row.width; ++i)
    {
      samples[0][i] = std::isnan(samples[1][i]) ? 0 : 1;
      const double z = samples[1][i] = std::isnan(samples[1][i]) ? 0 : samples[1][i];
      samples[2][i] = z * z;
      samples[3][i] = z * z * z;
    }
  };
  const auto store = [&](const Rect& row, ChannelRows<double> totals)
  {
    std::vector<DifferenceMoments> moments(row.width);
    for (Index i = 0; i < row.width; ++i)
    {
      moments[i].raw = {totals[1][i] / totals[0][i], totals[2][i] / totals[0][i], totals[3][i] / totals[0][i]};
    }
    visit(row, moments);
  };
  SumRings<double>({statistic.amplitude.rect, 4, load}, m_Ring, region, threads, store);
}

Findings RingMoments::CountFallbacks(const SceneWith<Statistic>& scene) const
{
  std::array<std::atomic<Index>, 3> uses{};
  const auto total = [&] { return uses[0] + uses[1] + uses[2]; };
  const auto count = [&](const Rect& /*row*/, const std::vector<DifferenceMoments>& rings)
  {
    std::array<Index, 3> own{};
    for (const DifferenceMoments& moments : rings)
    {
      const int law = m_Law == DifferenceLaw::Gamma && GammaDifference::Estimate(moments)
                          ? 0
                          : (HomogeneousDifference::Estimate(moments) ? 1 : 2);
      own[law] += moments.Variance() > 0 ? 1 : 0;
    }
    for (std::size_t law = 0; law < own.size(); ++law)
    {
      uses[law] += own[law];
    }
  };
  const auto visit = [&](const Rect& block)
  {
    const Index before = total();
    Sweep(scene.read(block.Padded(m_Ring.OuterRadius()).Within(scene.image)), block, scene.threads, count);
    return total() - before;
  };
  SampleBlocks(scene.image, 256, 1 << 20, visit);
  if (total() == 0)
  {
    throw Error("No pixel has clutter in its ring. Use a larger image, a smaller -guard or a smaller mask.");
  }
  if (m_Law == DifferenceLaw::Gaussian)
  {
    return {};
  }
  const auto percent = [&](Index part)
  { return std::round(1e4 * static_cast<double>(part) / static_cast<double>(total())) / 100; };
  return {{Text("Of ", total(), " sampled rings, the moments have no solution in ",
                percent(total() - uses[static_cast<int>(m_Law)]), " %. The fallback is ",
                m_Law == DifferenceLaw::Gamma ? Text("the uniform law in ", percent(uses[1]), " % and ") : "",
                "the Gaussian law in ", percent(uses[2]), " %.")},
          {}};
}

double RingMoments::Score(double z, const DifferenceMoments& moments) const
{
  if (const auto gamma = m_GammaScores ? GammaDifference::Estimate(moments) : std::nullopt)
  {
    return std::log10(1 + gamma->k1 / gamma->k2) +
           m_GammaScores->Score(ShapeOf(gamma->order), std::log(z / (gamma->order * gamma->k2)));
  }
  const auto homogeneous = m_Law != DifferenceLaw::Gaussian ? HomogeneousDifference::Estimate(moments) : std::nullopt;
  return -(homogeneous ? homogeneous->LogSurvival(z) : GaussianDifference::Estimate(moments).LogSurvival(z)) / M_LN10;
}

void RingMoments::Detect(const Statistic& statistic, std::array<bool, 2> tested, double pfa, const Rect& region,
                         const Threads& threads, const Decisions& decisions) const
{
  const double sharing = tested[0] && tested[1] ? std::log10(2.0) : 0;
  const auto detect = [&](const Rect& row, const std::vector<DifferenceMoments>& rings)
  {
    std::vector<double> values(row.width);
    std::vector<float> scores(row.width);
    SignedPowers(statistic, row, values.data());
    for (Index i = 0; i < row.width; ++i)
    {
      const double z = values[i];
      if (std::isnan(z) || !(rings[i].Variance() > 0))
      {
        scores[i] = LeftOut;
      }
      else if (z != 0 && tested[z < 0 ? 1 : 0])
      {
        scores[i] = static_cast<float>(std::min<double>(
            Score(std::abs(z), z < 0 ? rings[i].Mirrored() : rings[i]) - sharing, ScoreTable::MaximumScore));
      }
    }
    decisions.SetFromScores(row, scores.data(), pfa);
    // The level is the ring's deviation, and the side with the lower score counts.
    const auto scoreOf = [&](const DifferenceMoments& ring, double height)
    {
      const double z = std::sqrt(ring.Variance()) * std::exp(height * LogPowerPerDecibel);
      return std::min(Score(z, tested[0] ? ring : ring.Mirrored()), Score(z, tested[1] ? ring.Mirrored() : ring)) -
             sharing;
    };
    decisions.SetThresholds(
        row,
        [&](Index i) { return decisions.thresholds.Solve([&](double height) { return scoreOf(rings[i], height); }); });
  };
  Sweep(statistic, region, threads, detect);
}

} // namespace otb::sar
