// SPDX-License-Identifier: Apache-2.0
#include "otbSARDecibels.h"

#include "otbSARVectorised.h"

#include <limits>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARDecibels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE auto IsPositive(D d, hn::Vec<D> amplitude)
{
  return hn::Ge(amplitude, hn::Set(d, std::numeric_limits<float>::min()));
}

template <class D>
HWY_INLINE hn::Vec<D> Decibels(D d, hn::Vec<D> amplitude)
{
  constexpr float decibelsPerNeper = 8.685889638F;
  const auto usable = hn::And(IsPositive(d, amplitude), hn::IsFinite(amplitude));
  return hn::Mul(hn::Log(d, hn::IfThenElse(usable, amplitude, hn::Set(d, 1))), hn::Set(d, decibelsPerNeper));
}

template <class D>
Index DecibelLanes(D d, Index i, Index count, const float* amplitude, float* decibels)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, amplitude + i);
    const auto result = hn::IfThenElse(IsPositive(d, value), Decibels(d, value), hn::Set(d, DecibelsOfZero));
    hn::StoreU(hn::IfThenElse(hn::IsFinite(value), result, hn::NaN(d)), d, decibels + i);
  }
  return i;
}

template <class D>
Index FixedLanes(D d, Index i, Index count, const float* amplitude, float reference, FixedDecibel* fixed)
{
  const hn::Rebind<FixedDecibel, D> narrow;
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::LoadU(d, amplitude + i);
    auto steps = hn::Mul(hn::Sub(Decibels(d, value), hn::Set(d, reference)), hn::Set(d, StepsPerDecibel));
    steps = hn::Clamp(steps, hn::Set(d, -FixedLimit), hn::Set(d, FixedLimit));
    steps = hn::IfThenElse(IsPositive(d, value), steps, hn::Set(d, FixedZero));
    steps = hn::IfThenElse(hn::IsFinite(value), steps, hn::Set(d, FixedLeftOut));
    hn::StoreU(hn::DemoteTo(narrow, hn::NearestInt(steps)), narrow, fixed + i);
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
