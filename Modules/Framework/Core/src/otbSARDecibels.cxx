// SPDX-License-Identifier: Apache-2.0
#include "otbSARDecibels.h"

#include "otbSARVectorised.h"

#include <limits>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARDecibels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE auto IsPositive(D d, hn::Vec<D> amplitude)
{
  return hn::Ge(amplitude, hn::Set(d, std::numeric_limits<float>::min()));
}

/** For normal, positive values, within 3e-6 octaves before rounding. Highway's Log takes twice as long. */
template <class D>
HWY_INLINE hn::Vec<D> Octaves(D d, hn::Vec<D> value)
{
  // The value is a whole power of 2 times 1 + x, which lies within a factor of sqrt(2) of 1.
  const hn::RebindToUnsigned<D> words;
  const hn::RebindToSigned<D> integers;
  const auto lowest = hn::Set(words, 0x3F3504F3U);
  const auto offset = hn::Sub(hn::BitCast(words, value), lowest);
  const auto whole = hn::ConvertTo(d, hn::ShiftRight<23>(hn::BitCast(integers, offset)));
  const auto x = hn::Sub(hn::BitCast(d, hn::Add(hn::And(offset, hn::Set(words, 0x7FFFFFU)), lowest)), hn::Set(d, 1));
  // The minimax polynomial of log2(1 + x) / x.
  auto ratio = hn::Set(d, -0.206591736F);
  for (const float coefficient : {0.322154801F, -0.36748998F, 0.479348019F, -0.721131858F, 1.44271348F})
  {
    ratio = hn::MulAdd(ratio, x, hn::Set(d, coefficient));
  }
  return hn::MulAdd(ratio, x, whole);
}

constexpr float DecibelsPerOctave = 6.020599913F;

template <class D>
HWY_INLINE bool HaveLogarithms(D d, hn::Vec<D> amplitude)
{
  return hn::AllTrue(d, hn::And(IsPositive(d, amplitude), hn::Lt(amplitude, hn::Inf(d))));
}

template <class D>
Index DecibelLanes(D d, Index i, Index count, const float* amplitude, float* decibels)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, amplitude + i);
    auto result = hn::Mul(Octaves(d, value), hn::Set(d, DecibelsPerOctave));
    if (HWY_UNLIKELY(!HaveLogarithms(d, value)))
    {
      result = hn::IfThenElse(IsPositive(d, value), result, hn::Set(d, DecibelsOfZero));
      result = hn::IfThenElse(hn::IsFinite(value), result, hn::NaN(d));
    }
    hn::StoreU(result, d, decibels + i);
  }
  return i;
}

template <class D>
Index FixedLanes(D d, Index i, Index count, const float* amplitude, float reference, FixedDecibel* fixed)
{
  const hn::Rebind<FixedDecibel, D> narrow;
  const auto base = hn::Set(d, reference * StepsPerDecibel);
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, amplitude + i);
    auto steps = hn::MulSub(Octaves(d, value), hn::Set(d, DecibelsPerOctave * StepsPerDecibel), base);
    steps = hn::Clamp(steps, hn::Set(d, -FixedLimit), hn::Set(d, FixedLimit));
    if (HWY_UNLIKELY(!HaveLogarithms(d, value)))
    {
      steps = hn::IfThenElse(IsPositive(d, value), steps, hn::Set(d, FixedZero));
      steps = hn::IfThenElse(hn::IsFinite(value), steps, hn::Set(d, FixedLeftOut));
    }
    // To add this rounds a float to a whole number, which its low bits then hold.
    const auto rounder = hn::Set(d, 0x1.8p23F);
    const hn::RebindToSigned<D> integers;
    const auto whole = hn::Sub(hn::BitCast(integers, hn::Add(steps, rounder)), hn::BitCast(integers, rounder));
    hn::StoreU(hn::DemoteTo(narrow, whole), narrow, fixed + i);
  }
  return i;
}

void DecibelRow(const float* amplitude, Index count, float* decibels)
{
  const Index done = DecibelLanes(hn::ScalableTag<float>(), 0, count, amplitude, decibels);
  DecibelLanes(hn::CappedTag<float, 1>(), done, count, amplitude, decibels);
}

void FixedRow(const float* amplitude, Index count, float reference, FixedDecibel* fixed)
{
  const Index done = FixedLanes(hn::ScalableTag<float>(), 0, count, amplitude, reference, fixed);
  FixedLanes(hn::CappedTag<float, 1>(), done, count, amplitude, reference, fixed);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(DecibelRow);
HWY_EXPORT(FixedRow);

void ToDecibels(const float* amplitude, Index count, float* decibels)
{
  HWY_DYNAMIC_DISPATCH(DecibelRow)(amplitude, count, decibels);
}

void ToFixedDecibels(const float* amplitude, Index count, float reference, FixedDecibel* fixed)
{
  HWY_DYNAMIC_DISPATCH(FixedRow)(amplitude, count, reference, fixed);
}

Index CountKept(const PlaneView<const FixedDecibel>& contrast, const Rect& rect)
{
  return Vectorised(
      [=]
      {
        Index kept = 0;
        for (Index y = rect.y; y < rect.Bottom(); ++y)
        {
          kept +=
              std::accumulate(contrast.At(rect.x, y), contrast.At(rect.Right(), y), 0,
                              [](int count, FixedDecibel value) { return count + (value != FixedLeftOut ? 1 : 0); });
        }
        return kept;
      });
}

} // namespace otb::sar
#endif
