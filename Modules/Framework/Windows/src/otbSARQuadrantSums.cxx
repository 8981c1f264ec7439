// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuadrantSums.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARQuadrantSums.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Corners = QuadrantSums::Corners;
using RingCorners = std::array<Corners, 4>;
using Span = QuadrantSums::Span;

template <class D>
HWY_INLINE hn::Vec<D> QuadrantSum(D d, const Corners& corners, Index x)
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
Index CompleteLanes(D d, Index x, Index last, const RingCorners& sums, float count, float* means)
{
  for (const Index lanes = hn::Lanes(d); x + lanes <= last; x += lanes)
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
Index PartialLanes(D d, Index x, Index last, const RingCorners& sums, const RingCorners& missing, float count,
                   float* means)
{
  const auto full = hn::Set(d, count);
  for (const Index lanes = hn::Lanes(d); x + lanes <= last; x += lanes)
  {
    const auto count0 = hn::Sub(full, QuadrantSum(d, missing[0], x));
    const auto count1 = hn::Sub(full, QuadrantSum(d, missing[1], x));
    const auto count2 = hn::Sub(full, QuadrantSum(d, missing[2], x));
    const auto count3 = hn::Sub(full, QuadrantSum(d, missing[3], x));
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

void MeansOfSpan(Span span, const RingCorners& sums, const RingCorners& missing, float count, float* means)
{
  const hn::ScalableTag<float> wide;
  const hn::CappedTag<float, 1> single;
  if (missing[0].added[0] == nullptr)
  {
    CompleteLanes(single, CompleteLanes(wide, span.first, span.last, sums, count, means), span.last, sums, count,
                  means);
    return;
  }
  const Index done = PartialLanes(wide, span.first, span.last, sums, missing, count, means);
  PartialLanes(single, done, span.last, sums, missing, count, means);
}

template <bool IsComplete, class D>
Index HighLanes(D d, Index x, Index width, const Corners sums, const Corners missing, float fullCount,
                const FixedDecibel* values, float height, std::vector<Span>& spans)
{
  // The step of slack is far more than the rounding of either test.
  const auto lowered = hn::Set(d, height - 1);
  for (const Index lanes = hn::Lanes(d); x + lanes <= width; x += lanes)
  {
    const auto value =
        hn::ConvertTo(d, hn::PromoteTo(hn::RebindToSigned<D>(), hn::LoadU(hn::Rebind<FixedDecibel, D>(), values + x)));
    const auto count = IsComplete ? hn::Set(d, fullCount) : hn::Sub(hn::Set(d, fullCount), QuadrantSum(d, missing, x));
    auto isHigh = hn::Ge(hn::Mul(hn::Sub(value, lowered), count), QuadrantSum(d, sums, x));
    if (!IsComplete)
    {
      isHigh = hn::Or(isHigh, hn::Lt(count, hn::Set(d, QuadrantSums::EnoughSamples)));
    }
    if (HWY_UNLIKELY(!hn::AllFalse(d, hn::AndNot(hn::Eq(value, hn::Set(d, FixedLeftOut)), isHigh))))
    {
      // A short gap costs less to compute than to skip.
      if (spans.empty() || x - spans.back().last > 64)
      {
        spans.push_back({x, x});
      }
      spans.back().last = x + lanes;
    }
  }
  return x;
}

template <bool IsComplete>
void HighSpans(Index width, const Corners& sums, const Corners& missing, float count, const FixedDecibel* values,
               float height, std::vector<Span>& spans)
{
  const Index done =
      HighLanes<IsComplete>(hn::ScalableTag<float>(), 0, width, sums, missing, count, values, height, spans);
  HighLanes<IsComplete>(hn::CappedTag<float, 1>(), done, width, sums, missing, count, values, height, spans);
}

void HighSpansOfRow(Index width, const Corners& sums, const Corners& missing, float count, const FixedDecibel* values,
                    float height, std::vector<Span>& spans)
{
  (missing.added[0] == nullptr ? HighSpans<true> : HighSpans<false>)(width, sums, missing, count, values, height,
                                                                     spans);
}

/** row[x] = above[x] + the samples up to x, or the number of missing ones. Tells whether any is missing. */
template <bool CountsMissing>
bool Accumulate(const FixedDecibel* samples, Index count, const std::uint32_t* above, std::uint32_t* row)
{
  const hn::CappedTag<std::int32_t, 16> d;
  const hn::RebindToUnsigned<decltype(d)> words;
  const auto lanes = static_cast<int>(hn::Lanes(d));
  const auto shifted = [&](auto vector, int shift) HWY_ATTR
  {
    const auto from = hn::IndicesFromVec(d, hn::And(hn::Iota(d, -shift), hn::Set(d, lanes - 1)));
    return hn::IfThenZeroElse(hn::FirstN(d, shift), hn::TableLookupLanes(vector, from));
  };
  auto carried = hn::Zero(words);
  auto least = hn::Zero(d);
  Index x = 0;
  for (; x + lanes <= count; x += lanes)
  {
    const auto sample = hn::PromoteTo(d, hn::LoadU(hn::Rebind<FixedDecibel, decltype(d)>(), samples + x));
    const auto isMissing = hn::Eq(sample, hn::Set(d, FixedLeftOut));
    least = hn::Min(least, sample);
    auto running = CountsMissing ? hn::IfThenElseZero(isMissing, hn::Set(d, 1)) : hn::IfThenZeroElse(isMissing, sample);
    for (int shift = 1; shift < lanes; shift *= 2)
    {
      running = hn::Add(running, shifted(running, shift));
    }
    hn::StoreU(hn::Add(hn::Add(hn::BitCast(words, running), carried), hn::LoadU(words, above + x)), words, row + x);
    const auto last = hn::TableLookupLanes(running, hn::IndicesFromVec(d, hn::Set(d, lanes - 1)));
    carried = hn::Add(carried, hn::BitCast(words, last));
  }
  bool isAnyMissing = !hn::AllFalse(d, hn::Eq(least, hn::Set(d, FixedLeftOut)));
  for (std::uint32_t total = hn::GetLane(carried); x < count; ++x)
  {
    const bool isMissing = samples[x] == FixedLeftOut;
    isAnyMissing = isAnyMissing || isMissing;
    total +=
        CountsMissing ? static_cast<std::uint32_t>(isMissing) : static_cast<std::uint32_t>(isMissing ? 0 : samples[x]);
    row[x] = above[x] + total;
  }
  return isAnyMissing;
}

bool AccumulateSums(const FixedDecibel* samples, Index count, const std::uint32_t* above, std::uint32_t* row)
{
  return Accumulate<false>(samples, count, above, row);
}

void AccumulateMissing(const FixedDecibel* samples, Index count, const std::uint32_t* above, std::uint32_t* row)
{
  Accumulate<true>(samples, count, above, row);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(MeansOfSpan);
HWY_EXPORT(HighSpansOfRow);
HWY_EXPORT(AccumulateSums);
HWY_EXPORT(AccumulateMissing);

void QuadrantSums::Reset(const Ring& ring, Index width)
{
  m_Ring = ring;
  m_Width = width;
  // Each row has a zero before it, and starts on a cache line.
  constexpr Index line = CacheLine / sizeof(std::uint32_t);
  m_Stride = DivideRoundingUp(width + ring.window, line) * line;
  m_Slot = 0;
  m_CompleteRows = 0;
  m_MissingSlots.assign(ring.window + 1, 0);
  for (Plane<std::uint32_t>* table : {&m_Sums, &m_Missing})
  {
    table->Reset({0, 0, m_Stride, ring.window + 2});
    std::fill_n(table->data + RowStart(0) - 1, m_Stride, 0);
  }
}

Index QuadrantSums::SlotBefore(Index slot, Index rows) const
{
  return slot - rows + (slot < rows ? m_Ring.window + 1 : 0);
}

Index QuadrantSums::RowStart(Index slot) const
{
  return slot * m_Stride + Index{CacheLine / sizeof(std::uint32_t)};
}

float QuadrantSums::FullCount() const
{
  const int far = m_Ring.OuterRadius() + 1;
  const int near = m_Ring.GuardRadius() + 1;
  return static_cast<float>(far * far - near * near);
}

void QuadrantSums::PushRow(const FixedDecibel* samples)
{
  const Index count = m_Width + m_Ring.window - 1;
  const auto accumulate = [&](const auto& kernel, const Plane<std::uint32_t>& table, Index& slot)
  {
    const std::uint32_t* above = table.data + RowStart(slot);
    slot = SlotBefore(slot, m_Ring.window);
    std::uint32_t* row = table.data + RowStart(slot);
    row[-1] = 0;
    return kernel(samples, count, above, row);
  };
  Index missingSlot = m_MissingSlots[m_Slot];
  const bool isIncomplete = accumulate(HWY_DYNAMIC_DISPATCH(AccumulateSums), m_Sums, m_Slot);
  if (isIncomplete)
  {
    accumulate(HWY_DYNAMIC_DISPATCH(AccumulateMissing), m_Missing, missingSlot);
  }
  m_MissingSlots[m_Slot] = missingSlot;
  m_CompleteRows = isIncomplete ? 0 : m_CompleteRows + 1;
}

[[gnu::always_inline]] inline std::array<QuadrantSums::Corners, 4> QuadrantSums::CornersOf(bool ofMissing) const
{
  if (ofMissing && m_CompleteRows >= m_Ring.window && FullCount() >= EnoughSamples)
  {
    return {};
  }
  const int outer = m_Ring.OuterRadius();
  const int guard = m_Ring.GuardRadius();
  const int far = outer + 1;
  const int near = guard + 1;
  // At a column's offset from the centre, these sum all that lies left of it and above a row at this offset.
  const auto above = [&](int offset) -> const std::uint32_t*
  {
    const Index slot = SlotBefore(m_Slot, outer + 1 - offset);
    return (ofMissing ? m_Missing.data + RowStart(m_MissingSlots[slot]) : m_Sums.data + RowStart(slot)) + outer - 1;
  };
  const auto [top, guardTop, own, next, guardEnd, end] =
      std::array{above(-outer), above(-guard), above(0), above(1), above(near), above(far)};
  return {{
      {{next + far, top, guardTop + near}, {top + far, next + near, guardTop}},
      {{end + far, own + near, guardEnd}, {own + far, end, guardEnd + near}},
      {{end + 1, own - outer, guardEnd - guard}, {end - outer, guardEnd + 1, own - guard}},
      {{top - outer, guardTop + 1, next - guard}, {top + 1, next - outer, guardTop - guard}},
  }};
}

void QuadrantSums::GreatestQuadrantMean(Span span, float* means) const
{
  HWY_DYNAMIC_DISPATCH(MeansOfSpan)(span, CornersOf(false), CornersOf(true), FullCount(), means);
}

void QuadrantSums::FindHighValues(const FixedDecibel* values, float height, std::vector<Span>& spans) const
{
  // A lower quadrant, since its rows of the table are the likeliest to be in the cache.
  constexpr int quadrant = 1;
  spans.clear();
  HWY_DYNAMIC_DISPATCH(HighSpansOfRow)
  (m_Width, CornersOf(false)[quadrant], CornersOf(true)[quadrant], FullCount(), values, height, spans);
}

} // namespace otb::sar
#endif
