// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuadrantSums.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARQuadrantSums.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef otbSARRingSums_shared
#define otbSARRingSums_shared
namespace otb::sar
{

/** A quadrant is a box less a smaller box with which it shares a corner, which leaves six table entries. */
struct QuadrantCorners
{
  std::array<const std::uint32_t*, 3> added;
  std::array<const std::uint32_t*, 3> taken;
};

using RingCorners = std::array<QuadrantCorners, 4>;

} // namespace otb::sar
#endif

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE hn::Vec<D> QuadrantSum(D d, const QuadrantCorners& corners, Index x)
{
  const hn::RebindToUnsigned<D> words;
  auto sum = hn::Zero(words);
  for (std::size_t i = 0; i < corners.added.size(); ++i)
  {
    sum = hn::Add(sum, hn::Sub(hn::LoadU(words, corners.added[i] + x), hn::LoadU(words, corners.taken[i] + x)));
  }
  return hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<D>(), sum));
}

template <class D>
Index CompleteLanes(D d, Index x, Index width, const RingCorners& sums, float count, float* means)
{
  for (const Index lanes = hn::Lanes(d); x + lanes <= width; x += lanes)
  {
    const auto greatest = hn::Max(hn::Max(QuadrantSum(d, sums[0], x), QuadrantSum(d, sums[1], x)),
                                  hn::Max(QuadrantSum(d, sums[2], x), QuadrantSum(d, sums[3], x)));
    hn::StoreU(hn::Div(greatest, hn::Set(d, count)), d, means + x);
  }
  return x;
}

template <class D>
HWY_INLINE hn::Vec<D> MeanIfEnough(D d, hn::Vec<D> sum, hn::Vec<D> count, hn::Vec<D> enough)
{
  return hn::IfThenElse(hn::Ge(count, enough), hn::Div(sum, hn::Max(count, enough)), hn::Neg(hn::Inf(d)));
}

template <class D>
Index PartialLanes(D d, Index x, Index width, const RingCorners& sums, const RingCorners& counts, float* means)
{
  for (const Index lanes = hn::Lanes(d); x + lanes <= width; x += lanes)
  {
    const auto count0 = QuadrantSum(d, counts[0], x);
    const auto count1 = QuadrantSum(d, counts[1], x);
    const auto count2 = QuadrantSum(d, counts[2], x);
    const auto count3 = QuadrantSum(d, counts[3], x);
    const auto fullest = hn::Max(hn::Max(count0, count1), hn::Max(count2, count3));
    const auto enough =
        hn::Clamp(hn::Mul(fullest, hn::Set(d, 0.5F)), hn::Set(d, 1), hn::Set(d, QuadrantSums::EnoughSamples));
    const auto greatest = hn::Max(hn::Max(MeanIfEnough(d, QuadrantSum(d, sums[0], x), count0, enough),
                                          MeanIfEnough(d, QuadrantSum(d, sums[1], x), count1, enough)),
                                  hn::Max(MeanIfEnough(d, QuadrantSum(d, sums[2], x), count2, enough),
                                          MeanIfEnough(d, QuadrantSum(d, sums[3], x), count3, enough)));
    hn::StoreU(hn::IfThenElse(hn::Gt(fullest, hn::Zero(d)), greatest, hn::NaN(d)), d, means + x);
  }
  return x;
}

void CompleteRow(Index width, const RingCorners& sums, float count, float* means)
{
  const Index done = CompleteLanes(hn::ScalableTag<float>(), 0, width, sums, count, means);
  CompleteLanes(hn::CappedTag<float, 1>(), done, width, sums, count, means);
}

void PartialRow(Index width, const RingCorners& sums, const RingCorners& counts, float* means)
{
  const Index done = PartialLanes(hn::ScalableTag<float>(), 0, width, sums, counts, means);
  PartialLanes(hn::CappedTag<float, 1>(), done, width, sums, counts, means);
}

/** row[x] = above[x] + the values up to x. */
void Accumulate(const std::int32_t* values, Index count, const std::uint32_t* HWY_RESTRICT above,
                std::uint32_t* HWY_RESTRICT row)
{
  Index x = 0;
  std::uint32_t total = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::FixedTag<std::uint32_t, 4> d;
  auto carried = hn::Zero(d);
  for (; x + 4 <= count; x += 4)
  {
    auto running = hn::BitCast(d, hn::LoadU(hn::RebindToSigned<decltype(d)>(), values + x));
    running = hn::Add(running, hn::ShiftLeftLanes<1>(d, running));
    running = hn::Add(running, hn::ShiftLeftLanes<2>(d, running));
    hn::StoreU(hn::Add(hn::Add(running, carried), hn::LoadU(d, above + x)), d, row + x);
    carried = hn::Add(carried, hn::Broadcast<3>(running));
  }
  total = hn::GetLane(carried);
#endif
  for (; x < count; ++x)
  {
    total += static_cast<std::uint32_t>(values[x]);
    row[x] = above[x] + total;
  }
}

/** As Accumulate, and tells whether every count is 1. */
bool AccumulateCounts(const std::int32_t* counts, Index count, const std::uint32_t* HWY_RESTRICT above,
                      std::uint32_t* HWY_RESTRICT row)
{
  std::int32_t difference = 0;
  for (Index x = 0; x < count; ++x)
  {
    difference |= counts[x] ^ 1;
  }
  if (difference != 0)
  {
    Accumulate(counts, count, above, row);
    return false;
  }
  for (std::int32_t x = 0; x < static_cast<std::int32_t>(count); ++x)
  {
    row[x] = above[x] + static_cast<std::uint32_t>(x + 1);
  }
  return true;
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(CompleteRow);
HWY_EXPORT(PartialRow);
HWY_EXPORT(Accumulate);
HWY_EXPORT(AccumulateCounts);

QuadrantSums::QuadrantSums(const Ring& ring, Index width)
  : m_Ring(ring), m_Width(width), m_Sums((ring.window + 1) * (width + ring.window)), m_Counts(m_Sums.size())
{
}

Index QuadrantSums::PaddedWidth() const
{
  return m_Width + m_Ring.window - 1;
}

Index QuadrantSums::RowStart(Index row) const
{
  return (row % (m_Ring.window + 1)) * (PaddedWidth() + 1);
}

void QuadrantSums::PushRow(const std::int32_t* sums, const std::int32_t* counts)
{
  const Index above = RowStart(m_Rows) + 1;
  const Index row = RowStart(++m_Rows) + 1;
  HWY_DYNAMIC_DISPATCH(Accumulate)(sums, PaddedWidth(), &m_Sums[above], &m_Sums[row]);
  const bool complete = HWY_DYNAMIC_DISPATCH(AccumulateCounts)(counts, PaddedWidth(), &m_Counts[above], &m_Counts[row]);
  m_CompleteRows = complete ? m_CompleteRows + 1 : 0;
}

void QuadrantSums::GreatestQuadrantMean(float* means) const
{
  const int outer = m_Ring.OuterRadius();
  const int guard = m_Ring.GuardRadius();
  const auto cornersIn = [&](const std::vector<std::uint32_t>& table)
  {
    // The entry that sums all that lies above and left of the pixel at this offset from the centre.
    const auto at = [&](int dx, int dy) { return &table[RowStart(m_Rows - 1 - outer + dy) + outer + dx]; };
    const int far = outer + 1;
    const int near = guard + 1;
    return RingCorners{{
        {{at(far, 1), at(0, -outer), at(near, -guard)}, {at(far, -outer), at(near, 1), at(0, -guard)}},
        {{at(far, far), at(near, 0), at(0, near)}, {at(far, 0), at(0, far), at(near, near)}},
        {{at(1, far), at(-outer, 0), at(-guard, near)}, {at(-outer, far), at(1, near), at(-guard, 0)}},
        {{at(-outer, -outer), at(1, -guard), at(-guard, 1)}, {at(1, -outer), at(-outer, 1), at(-guard, -guard)}},
    }};
  };
  if (m_CompleteRows >= m_Ring.window)
  {
    const auto count = static_cast<float>((outer + 1) * (outer + 1) - (guard + 1) * (guard + 1));
    HWY_DYNAMIC_DISPATCH(CompleteRow)(m_Width, cornersIn(m_Sums), count, means);
  }
  else
  {
    HWY_DYNAMIC_DISPATCH(PartialRow)(m_Width, cornersIn(m_Sums), cornersIn(m_Counts), means);
  }
}

} // namespace otb::sar
#endif
