// SPDX-License-Identifier: Apache-2.0
#include "otbSARCFARThreshold.h"

#include "otbSARDecibels.h"
#include "otbSARVectorised.h"

#include <cmath>

namespace otb::sar
{

CFARThreshold::CFARThreshold(ScoreTable table, double pfa)
  : m_Table(std::move(table)),
    m_Pfa(pfa),
    m_Value(m_Table.Threshold(pfa)),
    m_QuietAmplitude(m_Value > DecibelsOfZero / 2 ? 0.999F * std::pow(10.0F, m_Value / 20)
                                                  : std::numeric_limits<float>::lowest())
{
}

float CFARThreshold::ValueFor(const Decisions& decisions) const
{
  return decisions.thresholds.pfa == m_Pfa ? m_Value : m_Table.Threshold(decisions.thresholds.pfa);
}

float CFARThreshold::LeastThatMatters(const Decisions& decisions) const
{
  return decisions.WantsAllScores() ? std::min(m_Value, m_Table.FloorOf(decisions.leastScore)) : m_Value;
}

void CFARThreshold::Apply(const Rect& row, const float* statistic, const Decisions& decisions) const
{
  Decide(statistic, row.width, m_Value, decisions.mask.At(row.x, row.y));
  if (decisions.isScoreSparse)
  {
    ForEachByte(decisions.mask.At(row.x, row.y), row.width, MaskDetection,
                [&](Index i) { m_Table.Score(statistic + i, 1, decisions.score.At(row.x + i, row.y)); });
  }
  else if (decisions.score.data != nullptr)
  {
    m_Table.Score(statistic, row.width, decisions.score.At(row.x, row.y), decisions.leastScore);
  }
}

void CFARThreshold::ApplyBySide(const std::array<const CFARThreshold*, 2>& thresholds, const Rect& row,
                                const float* statistic, const std::uint8_t* sides, const Decisions& decisions)
{
  const auto valueOf = [&](int side) { return thresholds[side] != nullptr ? thresholds[side]->m_Value : LeftOut; };
  const Index count = row.width;
  std::uint8_t* mask = decisions.mask.At(row.x, row.y);
  const float first = valueOf(0);
  const float second = valueOf(1);
  ForEachLane(count,
              [=](Index i)
              {
                const bool detected = statistic[i] >= (sides[i] == 0 ? first : second);
                mask[i] =
                    (std::isnan(statistic[i]) ? MaskNoData : MaskClutter) | (detected ? MaskDetection : MaskClutter);
              });
  if (decisions.isScoreSparse)
  {
    ForEachByte(mask, count, MaskDetection,
                [&](Index i)
                { thresholds[sides[i]]->m_Table.Score(statistic + i, 1, decisions.score.At(row.x + i, row.y)); });
  }
  if (!decisions.WantsAllScores())
  {
    return;
  }
  std::vector<float> scores(2 * count);
  for (const int side : {0, 1})
  {
    if (thresholds[side] != nullptr)
    {
      thresholds[side]->m_Table.Score(statistic, count, &scores[side * count]);
    }
  }
  float* score = decisions.score.At(row.x, row.y);
  for (Index i = 0; i < count; ++i)
  {
    score[i] = std::isnan(statistic[i]) ? ScoreNoData : scores[sides[i] * count + i];
  }
}

void CFARThreshold::ApplyToAmplitudes(const Rect& row, float* amplitude, const Decisions& decisions) const
{
  const auto isQuiet = [amplitude, quiet = m_QuietAmplitude](Index i)
  { return std::clamp(amplitude[i], std::numeric_limits<float>::lowest(), quiet) == amplitude[i]; };
  if (!decisions.WantsAllScores() && HoldsForAll(row.width, isQuiet))
  {
    std::fill_n(decisions.mask.At(row.x, row.y), row.width, MaskClutter);
    return;
  }
  ToDecibels(amplitude, row.width, amplitude);
  Apply(row, amplitude, decisions);
}

void CFARThreshold::ApplyToAmplitudes(const PlaneView<const float>& amplitude, const Rect& region,
                                      const Threads& threads, const Decisions& decisions) const
{
  threads.ForEachRow(region,
                     [&](const Rect& row)
                     {
                       std::vector<float> decibels(row.width);
                       ToDecibels(amplitude.At(row.x, row.y), row.width, decibels.data());
                       Apply(row, decibels.data(), decisions);
                     });
}

} // namespace otb::sar
