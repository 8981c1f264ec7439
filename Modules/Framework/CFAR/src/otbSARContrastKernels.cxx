// SPDX-License-Identifier: Apache-2.0
#include "otbSARContrastKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARContrastKernels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE hn::Vec<D> LoadWide(D d, const FixedDecibel* decibels)
{
  return hn::PromoteTo(d, hn::LoadU(hn::Rebind<FixedDecibel, D>(), decibels));
}

template <class D>
HWY_INLINE hn::Vec<D> ToRingSample(D d, hn::Vec<D> value)
{
  return hn::Clamp(value, hn::Set(d, -RingSampleLimit), hn::Set(d, RingSampleLimit));
}

template <class D>
Index CensorLanes(D d, Index i, Index count, const FixedDecibel* decibels, const FixedDecibel* coarseLevels,
                  int targetHeight, std::int32_t* sums, std::int32_t* counts)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = LoadWide(d, decibels + i);
    const auto level = LoadWide(d, coarseLevels + i);
    // A pixel fades to the level around the target height. With a step there, rounding would make levels jump.
    const auto height = hn::Sub(ToRingSample(d, value), level);
    const auto fading = hn::Sub(hn::Set(d, 5 * (targetHeight * 7 / 8)), hn::ShiftLeft<2>(height));
    const auto sample = hn::Add(level, hn::Min(height, hn::Max(fading, hn::Zero(d))));
    const auto isZero = hn::Eq(value, hn::Set(d, FixedZero));
    const auto leftOut = hn::Eq(value, hn::Set(d, FixedLeftOut));
    hn::StoreU(hn::IfThenZeroElse(leftOut, hn::IfThenElse(isZero, level, sample)), d, sums + i);
    hn::StoreU(hn::IfThenZeroElse(leftOut, hn::Set(d, 1)), d, counts + i);
  }
  return i;
}

template <class D>
Index ContrastLanes(D d, Index i, Index count, const FixedDecibel* decibels, const float* levels, float* contrasts)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto value = hn::ConvertTo(d, LoadWide(hn::RebindToSigned<D>(), decibels + i));
    const auto level = hn::LoadU(d, levels + i);
    auto contrast = hn::Mul(hn::Sub(value, level), hn::Set(d, 1.0F / StepsPerDecibel));
    contrast = hn::IfThenElse(hn::Eq(value, hn::Set(d, FixedZero)), hn::Set(d, DecibelsOfZero), contrast);
    const auto untested = hn::Or(hn::Eq(value, hn::Set(d, FixedLeftOut)), hn::IsNaN(level));
    hn::StoreU(hn::IfThenElse(untested, hn::NaN(d), contrast), d, contrasts + i);
  }
  return i;
}

void CensorRow(const FixedDecibel* decibels, const FixedDecibel* levels, Index count, int targetHeight,
               std::int32_t* sums, std::int32_t* counts)
{
  const Index done =
      CensorLanes(hn::ScalableTag<std::int32_t>(), 0, count, decibels, levels, targetHeight, sums, counts);
  CensorLanes(hn::CappedTag<std::int32_t, 1>(), done, count, decibels, levels, targetHeight, sums, counts);
}

void ContrastRow(const FixedDecibel* decibels, const float* levels, Index count, float* contrasts)
{
  const Index done = ContrastLanes(hn::ScalableTag<float>(), 0, count, decibels, levels, contrasts);
  ContrastLanes(hn::CappedTag<float, 1>(), done, count, decibels, levels, contrasts);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(CensorRow);
HWY_EXPORT(ContrastRow);

void CensorTargets(const FixedDecibel* decibels, const FixedDecibel* coarseLevels, Index count, int targetHeight,
                   std::int32_t* sums, std::int32_t* counts)
{
  HWY_DYNAMIC_DISPATCH(CensorRow)(decibels, coarseLevels, count, targetHeight, sums, counts);
}

void LevelsToContrasts(const FixedDecibel* decibels, const float* levels, Index count, float* contrasts)
{
  HWY_DYNAMIC_DISPATCH(ContrastRow)(decibels, levels, count, contrasts);
}

} // namespace otb::sar
#endif
