// SPDX-License-Identifier: Apache-2.0
#include "otbSARPixelFormat.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARPixelFormat.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class D>
HWY_INLINE hn::Vec<D> LoadComponent(D d, const float* first, Index components)
{
  if (components == 1)
  {
    return hn::LoadU(d, first);
  }
  const hn::RebindToSigned<D> integers;
  return hn::GatherIndex(d, first, hn::Mul(hn::Iota(integers, 0), hn::Set(integers, static_cast<int>(components))));
}

/** Scaled by the larger part, so that the squares neither overflow nor vanish. */
template <class D>
HWY_INLINE hn::Vec<D> Modulus(D d, hn::Vec<D> real, hn::Vec<D> imaginary)
{
  const auto larger = hn::Max(hn::Abs(real), hn::Abs(imaginary));
  const auto ratio = hn::Div(hn::Min(hn::Abs(real), hn::Abs(imaginary)),
                             hn::Max(larger, hn::Set(d, std::numeric_limits<float>::min())));
  return hn::Mul(larger, hn::Sqrt(hn::Add(hn::Set(d, 1), hn::Mul(ratio, ratio))));
}

template <class D>
Index AmplitudeLanes(D d, Index i, Index count, const PixelFormat& format, const float* pixels, Index components,
                     float* amplitude)
{
  constexpr float nepersPerDecibel = 0.11512925465F;
  const auto noData = hn::Set(d, format.noData.value_or(std::numeric_limits<float>::infinity()));
  const auto floor = hn::Set(d, format.floor.value_or(std::numeric_limits<float>::infinity()));
  const auto gain = hn::Set(d, format.gain);
  const auto offset = hn::Set(d, format.offset);
  const PixelScale scale = format.scale;
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto stored = LoadComponent(d, pixels + i * components, components);
    auto valid = hn::AndNot(hn::Eq(stored, noData), hn::IsFinite(stored));
    auto value = hn::Add(hn::Mul(stored, gain), offset);
    switch (scale)
    {
    case PixelScale::Amplitude:
      value = hn::Max(value, hn::Zero(d));
      break;
    case PixelScale::Intensity:
      value = hn::Sqrt(hn::Max(value, hn::Zero(d)));
      break;
    case PixelScale::Decibel:
      value = hn::Exp(d, hn::Clamp(hn::Mul(value, hn::Set(d, nepersPerDecibel)), hn::Set(d, -104), hn::Set(d, 88)));
      break;
    case PixelScale::Complex:
    {
      // A no-data value fills both parts, or the real part alone.
      const auto second = LoadComponent(d, pixels + i * components + 1, components);
      const auto missing = hn::And(hn::Eq(stored, noData), hn::Or(hn::Eq(second, noData), hn::Eq(second, hn::Zero(d))));
      valid = hn::AndNot(missing, hn::And(hn::IsFinite(stored), hn::IsFinite(second)));
      value = Modulus(d, value, hn::Add(hn::Mul(second, gain), offset));
      break;
    }
    }
    hn::StoreU(hn::IfThenElse(valid, hn::IfThenZeroElse(hn::Eq(stored, floor), value), hn::NaN(d)), d, amplitude + i);
  }
  return i;
}

void AmplitudeRow(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude)
{
  const float* first = pixels + format.component;
  const Index done = AmplitudeLanes(hn::ScalableTag<float>(), 0, count, format, first, components, amplitude);
  AmplitudeLanes(hn::CappedTag<float, 1>(), done, count, format, first, components, amplitude);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(AmplitudeRow);

void ToAmplitude(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude)
{
  HWY_DYNAMIC_DISPATCH(AmplitudeRow)(format, pixels, components, count, amplitude);
}

} // namespace otb::sar
#endif
