// SPDX-License-Identifier: Apache-2.0
#include "otbSARScoreTable.h"

#include <array>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARScoreTable.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
Index ScoreLanes(D d, Index i, Index count, const float* statistic, const std::vector<float>& table, float lowest,
                 float knotsPerUnit, float* score)
{
  const hn::RebindToSigned<D> integers;
  const auto lastKnot = hn::Set(d, static_cast<float>(table.size() - 2));
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, statistic + i);
    const auto missing = hn::IsNaN(value);
    const auto offset = hn::IfThenZeroElse(missing, hn::Sub(value, hn::Set(d, lowest)));
    const auto position = hn::Clamp(hn::Mul(offset, hn::Set(d, knotsPerUnit)), hn::Zero(d), lastKnot);
    const auto knot = hn::ConvertTo(integers, position);
    const auto below = hn::GatherIndex(d, table.data(), knot);
    const auto above = hn::GatherIndex(d, table.data() + 1, knot);
    const auto rise = hn::Mul(hn::Sub(position, hn::ConvertTo(d, knot)), hn::Sub(above, below));
    // Min keeps rounding from carrying the result past the next knot.
    hn::StoreU(hn::IfThenElse(missing, hn::Set(d, ScoreNoData), hn::Min(hn::Add(below, rise), above)), d, score + i);
  }
  return i;
}

template <class D>
Index DecideLanes(D d, Index i, Index count, const float* statistic, float threshold, std::uint8_t* mask)
{
  const hn::RebindToSigned<D> integers;
  const hn::Rebind<std::uint8_t, D> bytes;
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, statistic + i);
    const auto decision = hn::IfThenElseZero(hn::Ge(value, hn::Set(d, threshold)), hn::Set(d, MaskDetection));
    const auto code = hn::IfThenElse(hn::IsNaN(value), hn::Set(d, MaskNoData), decision);
    hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(integers, code)), bytes, mask + i);
  }
  return i;
}

void ScoreRow(const float* statistic, Index count, const std::vector<float>& table, float lowest, float knotsPerUnit,
              float* score)
{
  const Index done = ScoreLanes(hn::ScalableTag<float>(), 0, count, statistic, table, lowest, knotsPerUnit, score);
  ScoreLanes(hn::CappedTag<float, 1>(), done, count, statistic, table, lowest, knotsPerUnit, score);
}

/** Gives the scores of 0 and of NaN, and lists the statistics from `floor` up, with their places. The lists need room
 * for a vector more. */
template <class D>
Index SiftLanes(D d, Index i, Index count, const float* statistic, float floor, float* score, float* high,
                float* places, Index& listed)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, statistic + i);
    const auto isHigh = hn::Ge(value, hn::Set(d, floor));
    hn::StoreU(hn::IfThenElseZero(hn::IsNaN(value), hn::Set(d, ScoreNoData)), d, score + i);
    hn::StoreU(hn::Compress(value, isHigh), d, high + listed);
    hn::StoreU(hn::Compress(hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<float>(i))), isHigh), d, places + listed);
    listed += static_cast<Index>(hn::CountTrue(d, isHigh));
  }
  return i;
}

Index SiftRow(const float* statistic, Index count, float floor, float* score, float* high, float* places)
{
  Index listed = 0;
  const Index done = SiftLanes(hn::CappedTag<float, 16>(), 0, count, statistic, floor, score, high, places, listed);
  SiftLanes(hn::CappedTag<float, 1>(), done, count, statistic, floor, score, high, places, listed);
  return listed;
}

void DecideRow(const float* statistic, Index count, float threshold, std::uint8_t* mask)
{
  const Index done = DecideLanes(hn::ScalableTag<float>(), 0, count, statistic, threshold, mask);
  DecideLanes(hn::CappedTag<float, 1>(), done, count, statistic, threshold, mask);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(ScoreRow);
HWY_EXPORT(SiftRow);
HWY_EXPORT(DecideRow);

constexpr int TableIntervals = 16384;

ScoreTable::ScoreTable(const std::function<double(double)>& logSurvival, double lowest, double highest)
  : m_Lowest(static_cast<float>(lowest)),
    m_Highest(static_cast<float>(highest)),
    m_KnotsPerUnit(static_cast<float>(TableIntervals / (highest - lowest)))
{
  double score = 0;
  for (int knot = 0; knot <= TableIntervals; ++knot)
  {
    if (score < MaximumScore)
    {
      const double exact = -logSurvival(m_Lowest + knot / static_cast<double>(m_KnotsPerUnit)) / std::log(10.0);
      score = std::min<double>(std::max(score, exact), MaximumScore);
    }
    m_Scores.push_back(static_cast<float>(score));
  }
  m_Scores.push_back(m_Scores.back()); // The last knot interpolates too.
}

void ScoreTable::Score(const float* statistic, Index count, float* score, double least) const
{
  if (least <= 0)
  {
    HWY_DYNAMIC_DISPATCH(ScoreRow)(statistic, count, m_Scores, m_Lowest, m_KnotsPerUnit, score);
    return;
  }
  // To look a score up costs far more than to pass over it.
  constexpr Index piece = 1024;
  std::array<float, piece + 16> high;
  std::array<float, piece + 16> places;
  const float floor = FloorOf(least);
  for (Index first = 0; first < count; first += piece)
  {
    const Index listed = HWY_DYNAMIC_DISPATCH(SiftRow)(statistic + first, std::min(piece, count - first), floor,
                                                       score + first, high.data(), places.data());
    HWY_DYNAMIC_DISPATCH(ScoreRow)(high.data(), listed, m_Scores, m_Lowest, m_KnotsPerUnit, high.data());
    for (Index index = 0; index < listed; ++index)
    {
      score[first + static_cast<Index>(places[index])] = high[index];
    }
  }
}

float ScoreTable::FloorOf(double score) const
{
  // One knot more than is needed allows for rounding.
  const auto knot = std::lower_bound(m_Scores.begin(), m_Scores.end(), score) - m_Scores.begin() - 2;
  return knot < 0 ? -std::numeric_limits<float>::infinity() : m_Lowest + static_cast<float>(knot) / m_KnotsPerUnit;
}

float ScoreTable::Threshold(double pfa) const
{
  const auto reaches = [&](float statistic)
  {
    float score = 0;
    Score(&statistic, 1, &score);
    return score >= -std::log10(pfa);
  };
  if (reaches(m_Lowest))
  {
    return -std::numeric_limits<float>::infinity();
  }
  if (!reaches(m_Highest))
  {
    return std::numeric_limits<float>::infinity();
  }
  float below = m_Lowest;
  float above = m_Highest;
  while (std::nextafter(below, above) < above)
  {
    const auto middle = static_cast<float>((static_cast<double>(below) + above) / 2);
    (reaches(middle) ? above : below) = middle;
  }
  return above;
}

void Decide(const float* statistic, Index count, float threshold, std::uint8_t* mask)
{
  HWY_DYNAMIC_DISPATCH(DecideRow)(statistic, count, threshold, mask);
}

} // namespace otb::sar
#endif
