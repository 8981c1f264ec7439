// SPDX-License-Identifier: Apache-2.0
#include "otbSARVerdict.h"

#include "otbSARDecibels.h"

#include <cmath>
#include <limits>

namespace otb::sar
{

void Decisions::SetFromScores(const Rect& row, const float* scores, double pfa) const
{
  auto least = static_cast<float>(-std::log10(pfa));
  if (least < -std::log10(pfa))
  {
    least = std::nextafter(least, std::numeric_limits<float>::infinity());
  }
  Decide(scores, row.width, least, mask.At(row.x, row.y));
  if (score.data != nullptr)
  {
    std::transform(scores, scores + row.width, score.At(row.x, row.y),
                   [](float value)
                   { return std::isnan(value) ? ScoreNoData : std::clamp(value, 0.0F, ScoreTable::MaximumScore); });
  }
}

Verdict::Verdict(ScoreTable table, double pfa) : m_Table(std::move(table)), m_Threshold(m_Table.Threshold(pfa))
{
}

void Verdict::Apply(const Rect& row, const float* statistic, const Decisions& decisions) const
{
  Decide(statistic, row.width, m_Threshold, decisions.mask.At(row.x, row.y));
  if (decisions.score.data != nullptr)
  {
    m_Table.Score(statistic, row.width, decisions.score.At(row.x, row.y));
  }
}

void Verdict::ApplyToAmplitudes(const PlaneView<const float>& amplitude, const Rect& region, const Threads& threads,
                                const Decisions& decisions) const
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
