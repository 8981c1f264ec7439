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
HWY_INLINE void CensorLanes(D d, Index count, const FixedDecibel* decibels, const FixedDecibel* coarseLevels,
                            int targetHeight, FixedDecibel* samples)
{
  // A pixel fades to the level around the target height. With a step there, rounding would make levels jump.
  constexpr FixedDecibel highestFading = 32767 / 4;
  const int fadeEnd = 5 * (targetHeight * 7 / 8);
  const bool censors = fadeEnd <= 4 * highestFading;
  const auto end = hn::Set(d, static_cast<FixedDecibel>(censors ? fadeEnd : 4 * highestFading));
  const auto highest = hn::Set(d, censors ? highestFading : FixedDecibel{0});
  const Index lanes = hn::Lanes(d);
  for (Index next = 0; next < count; next += lanes)
  {
    const Index i = std::min(next, count - lanes);
    const auto value = hn::LoadU(d, decibels + i);
    const auto level = hn::LoadU(d, coarseLevels + i);
    const auto height = hn::Sub(hn::Clamp(value, hn::Set(d, -RingSampleLimit), hn::Set(d, RingSampleLimit)), level);
    const auto fading = hn::Sub(end, hn::ShiftLeft<2>(hn::Clamp(height, hn::Zero(d), highest)));
    const auto kept =
        hn::IfThenZeroElse(hn::Eq(value, hn::Set(d, FixedZero)), hn::Min(height, hn::Max(fading, hn::Zero(d))));
    hn::StoreU(hn::IfThenElse(hn::Eq(value, hn::Set(d, FixedLeftOut)), value, hn::Add(level, kept)), d, samples + i);
  }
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
               FixedDecibel* samples)
{
  if (const hn::ScalableTag<FixedDecibel> wide; count >= static_cast<Index>(hn::Lanes(wide)))
  {
    CensorLanes(wide, count, decibels, levels, targetHeight, samples);
    return;
  }
  CensorLanes(hn::CappedTag<FixedDecibel, 1>(), count, decibels, levels, targetHeight, samples);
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
                   FixedDecibel* samples)
{
  HWY_DYNAMIC_DISPATCH(CensorRow)(decibels, coarseLevels, count, targetHeight, samples);
}

void LevelsToContrasts(const FixedDecibel* decibels, const float* levels, Index count, float* contrasts)
{
  HWY_DYNAMIC_DISPATCH(ContrastRow)(decibels, levels, count, contrasts);
}

} // namespace otb::sar
#endif
