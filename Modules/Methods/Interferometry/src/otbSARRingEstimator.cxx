// SPDX-License-Identifier: Apache-2.0
//
// The plan: ring sums of the first powers of ln zeta, the logarithm of the IMP metric, give each pixel its
// log-cumulants. Its score is interpolated in a table over its height, and the spread and the skew of the texture.
#include "otbSARRingEstimator.h"

#include "otbSARDecibels.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARWindowTotals.h"

namespace otb::sar
{
namespace
{

// The table's axes: ln zeta less the first cumulant; the fourth root of the texture's variance; and the square root of
// the share by which its skew falls short of that of S0.
constexpr double LowestHeight = -12;
constexpr double HighestHeight = 48;
constexpr Index HeightKnots = 601;
constexpr double GreatestSpread = 2;
constexpr double ScoreFloor = 0.01;

struct Position
{
  Index knot;
  double share;

  /** `along` goes from 0 to 1 over the knots. */
  Position(double along, Index knots)
  {
    const double place = std::clamp(along, 0.0, 1.0) * static_cast<double>(knots - 1);
    knot = std::min(static_cast<Index>(place), std::max<Index>(knots - 2, 0));
    share = place - static_cast<double>(knot);
  }

  template <class TValue>
  double Blend(const TValue& valueAt) const
  {
    return share > 0 ? (1 - share) * valueAt(knot) + share * valueAt(knot + 1) : valueAt(knot);
  }
};

double Along(Index knot, Index knots)
{
  return static_cast<double>(knot) / static_cast<double>(std::max<Index>(knots - 1, 1));
}

} // namespace

RingEstimator::RingEstimator(IMPLaw law, const Threads& threads)
  : m_Law(law),
    m_SpreadKnots(law == IMPLaw::ChiSquare ? 1 : (law == IMPLaw::S0 ? 128 : 48)),
    m_SkewKnots(law == IMPLaw::S ? 7 : 1),
    m_GreatestSkews(m_SpreadKnots),
    m_LogScores(m_SpreadKnots * m_SkewKnots * HeightKnots)
{
  threads.ForEach(m_SpreadKnots,
                  [&](Index spread)
                  {
                    for (Index skew = 0; skew < m_SkewKnots; ++skew)
                    {
                      Tabulate(spread, skew);
                    }
                  });
}

void RingEstimator::Tabulate(Index spreadKnot, Index skewKnot)
{
  const LogCumulants speckle = WithoutSpeckle({});
  LogCumulants cumulants{0, std::pow(GreatestSpread * Along(spreadKnot, m_SpreadKnots), 4) - speckle[1], 0};
  std::function<double(double)> tail = [law = ChiSquareLaw::Estimate(cumulants)](double height)
  { return law.LogSurvival(std::exp(height)); };
  if (const std::optional<S0Law> s0 = S0Law::Estimate(cumulants))
  {
    tail = [s0](double height) { return s0->LogSurvival(std::exp(height)); };
    m_GreatestSkews[spreadKnot] = -Polygamma(2, -s0->alpha);
    if (skewKnot > 0)
    {
      cumulants[2] = m_GreatestSkews[spreadKnot] * (1 - std::pow(Along(skewKnot, m_SkewKnots), 2)) - speckle[2];
      tail = InterpolateTail([law = SLaw::Estimate(cumulants).value()](double height)
                             { return law.LogSurvival(std::exp(height)); },
                             LowestHeight, HighestHeight, 61);
    }
  }
  float* logScores = &m_LogScores[(spreadKnot * m_SkewKnots + skewKnot) * HeightKnots];
  for (Index knot = 0; knot < HeightKnots; ++knot)
  {
    const double height = LowestHeight + (HighestHeight - LowestHeight) * Along(knot, HeightKnots);
    logScores[knot] = static_cast<float>(std::log(ScoreFloor - tail(height) / M_LN10));
  }
}

float RingEstimator::Score(double logZeta, const LogCumulants& cumulants) const
{
  const LogCumulants texture = WithoutSpeckle(cumulants);
  const Position height((logZeta - cumulants[0] - LowestHeight) / (HighestHeight - LowestHeight), HeightKnots);
  const Position spread(std::sqrt(std::sqrt(std::max(texture[1], 0.0))) / GreatestSpread, m_SpreadKnots);
  const double greatestSkew = m_Law == IMPLaw::S ? spread.Blend([&](Index knot) { return m_GreatestSkews[knot]; }) : 0;
  const Position skew(greatestSkew > 0 ? std::sqrt(std::max(1 - texture[2] / greatestSkew, 0.0)) : 0, m_SkewKnots);
  const auto atShape = [&](Index shape)
  { return height.Blend([&](Index knot) -> double { return m_LogScores[shape * HeightKnots + knot]; }); };
  const double logScore = spread.Blend(
      [&](Index row) { return skew.Blend([&](Index column) { return atShape(row * m_SkewKnots + column); }); });
  return static_cast<float>(std::exp(logScore) - ScoreFloor);
}

void RingEstimator::Detect(const PlaneView<const float>& root, float ceiling, const Ring& ring, double pfa,
                           const Rect& region, const Threads& threads, const Decisions& decisions) const
{
  const auto decibelsOf = [&](const Rect& row)
  {
    std::vector<float> decibels(row.width);
    ToDecibels(root.At(row.x, row.y), row.width, decibels.data());
    return decibels;
  };
  const Index powers = m_Law == IMPLaw::ChiSquare ? 2 : (m_Law == IMPLaw::S0 ? 3 : 4);
  const auto load = [&](const Rect& row, ChannelRows<double> samples)
  {
    const std::vector<float> decibels = decibelsOf(row);
    for (Index i = 0; i < row.width; ++i)
    {
      const bool kept = decibels[i] > DecibelsOfZero && decibels[i] <= ceiling;
      samples[0][i] = kept ? 1 : 0;
      for (Index power = 1; power < powers; ++power)
      {
        samples[power][i] = kept ? samples[power - 1][i] * decibels[i] * LogPowerPerDecibel : 0;
      }
    }
  };
  const auto store = [&](const Rect& row, ChannelRows<double> totals)
  {
    std::vector<float> scores = decibelsOf(row);
    const auto cumulantsAt = [&](Index i)
    {
      const auto moment = [&](Index power) { return power < powers ? totals[power][i] / totals[0][i] : 0; };
      const double mean = moment(1);
      const double variance = moment(2) - mean * mean;
      return LogCumulants{mean, variance, moment(3) - mean * (3 * variance + mean * mean)};
    };
    for (Index i = 0; i < row.width; ++i)
    {
      const LogCumulants cumulants = cumulantsAt(i);
      scores[i] = std::isnan(scores[i] + cumulants[0]) ? LeftOut : Score(scores[i] * LogPowerPerDecibel, cumulants);
    }
    decisions.SetFromScores(row, scores.data(), pfa);
    const auto thresholdOf = [&](Index i)
    {
      return decisions.thresholds.Solve([&, cumulants = cumulantsAt(i)](double height)
                                        { return Score(cumulants[0] + height * LogPowerPerDecibel, cumulants); });
    };
    decisions.SetThresholds(row, thresholdOf);
  };
  SumRings<double>({root.rect, powers, load}, ring, region, threads, store);
}

void DetectByCellAveraging(const PlaneView<const float>& root, float ceiling, const Ring& ring,
                           const CFARThreshold& threshold, const Rect& region, const Threads& threads,
                           const Decisions& decisions)
{
  const float highest = std::pow(10.0F, ceiling / 20);
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  {
    const float* values = root.At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      samples[0][i] = values[i] <= highest ? 1 : 0;
      samples[1][i] = values[i] <= highest ? values[i] * values[i] : 0;
    }
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    const float* values = root.At(row.x, row.y);
    float* heights = totals[0];
    for (Index i = 0; i < row.width; ++i)
    {
      heights[i] = values[i] * std::sqrt(totals[0][i] / totals[1][i]);
    }
    ToDecibels(heights, row.width, heights);
    threshold.Apply(row, heights, decisions);
    decisions.SetThresholds(row, [&](Index /*i*/) { return threshold.ValueFor(decisions); });
  };
  SumRings<float>({root.rect, 2, load}, ring, region, threads, store);
}

} // namespace otb::sar
