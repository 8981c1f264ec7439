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

/** A no-data value fills both parts, or the real part alone. */
template <class D>
HWY_INLINE auto IsValidPair(D d, hn::Vec<D> real, hn::Vec<D> imaginary, hn::Vec<D> noData)
{
  const auto missing = hn::And(hn::Eq(real, noData), hn::Or(hn::Eq(imaginary, noData), hn::Eq(imaginary, hn::Zero(d))));
  return hn::AndNot(missing, hn::And(hn::IsFinite(real), hn::IsFinite(imaginary)));
}

template <class D>
HWY_INLINE void LoadPair(D d, const float* first, Index components, hn::Vec<D>& real, hn::Vec<D>& imaginary)
{
  if (components == 2)
  {
    hn::LoadInterleaved2(d, first, real, imaginary);
    return;
  }
  real = LoadComponent(d, first, components);
  imaginary = LoadComponent(d, first + 1, components);
}

template <class D>
Index ComplexLanes(D d, Index i, Index count, const PixelFormat& format, const float* pixels, Index components,
                   float* parts, bool& mayHoldFill)
{
  const auto noData = hn::Set(d, format.noData.value_or(std::numeric_limits<float>::infinity()));
  const auto gain = hn::Set(d, format.gain);
  const auto offset = hn::Set(d, format.offset);
  auto suspect = hn::FirstN(d, 0);
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    auto real = hn::Zero(d);
    auto imaginary = hn::Zero(d);
    LoadPair(d, pixels + i * components, components, real, imaginary);
    const auto valid = IsValidPair(d, real, imaginary, noData);
    suspect = hn::Or(suspect, hn::And(hn::Eq(real, hn::Zero(d)), hn::Eq(imaginary, hn::Zero(d))));
    hn::StoreInterleaved2(hn::IfThenElse(valid, hn::Add(hn::Mul(real, gain), offset), hn::NaN(d)),
                          hn::IfThenElseZero(valid, hn::Add(hn::Mul(imaginary, gain), offset)), d, parts + 2 * i);
  }
  mayHoldFill |= !hn::AllFalse(d, suspect);
  return i;
}

template <class D>
Index AmplitudeLanes(D d, Index i, Index count, const PixelFormat& format, const float* pixels, Index components,
                     float* amplitude, bool& mayHoldFill)
{
  constexpr float nepersPerDecibel = 0.11512925465F;
  const auto noData = hn::Set(d, format.noData.value_or(std::numeric_limits<float>::infinity()));
  const auto floor = hn::Set(d, format.floor.value_or(std::numeric_limits<float>::infinity()));
  const auto gain = hn::Set(d, format.gain);
  const auto offset = hn::Set(d, format.offset);
  const auto highestFill = hn::Set(d, HighestFill(format));
  const PixelScale scale = format.scale;
  auto suspect = hn::FirstN(d, 0);
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto stored = LoadComponent(d, pixels + i * components, components);
    auto valid = hn::AndNot(hn::Eq(stored, noData), hn::IsFinite(stored));
    auto empty = hn::Or(hn::Eq(stored, hn::Zero(d)), hn::Le(stored, highestFill));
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
      const auto second = LoadComponent(d, pixels + i * components + 1, components);
      empty = hn::And(empty, hn::Eq(second, hn::Zero(d)));
      valid = IsValidPair(d, stored, second, noData);
      value = Modulus(d, value, hn::Add(hn::Mul(second, gain), offset));
      break;
    }
    }
    hn::StoreU(hn::IfThenElse(valid, hn::IfThenZeroElse(hn::Eq(stored, floor), value), hn::NaN(d)), d, amplitude + i);
    suspect = hn::Or(suspect, empty);
  }
  mayHoldFill |= !hn::AllFalse(d, suspect);
  return i;
}

bool ComplexRow(const PixelFormat& format, const float* pixels, Index components, Index count, float* parts)
{
  const float* first = pixels + format.component;
  bool mayHoldFill = false;
  const Index done = ComplexLanes(hn::ScalableTag<float>(), 0, count, format, first, components, parts, mayHoldFill);
  ComplexLanes(hn::CappedTag<float, 1>(), done, count, format, first, components, parts, mayHoldFill);
  return mayHoldFill;
}

bool AmplitudeRow(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude)
{
  const float* first = pixels + format.component;
  bool mayHoldFill = false;
  const Index done =
      AmplitudeLanes(hn::ScalableTag<float>(), 0, count, format, first, components, amplitude, mayHoldFill);
  AmplitudeLanes(hn::CappedTag<float, 1>(), done, count, format, first, components, amplitude, mayHoldFill);
  return mayHoldFill;
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(AmplitudeRow);
HWY_EXPORT(ComplexRow);

float HighestFill(const PixelFormat& format)
{
  if (format.scale == PixelScale::Complex || format.gain != 1 || format.offset != 0)
  {
    return -std::numeric_limits<float>::infinity();
  }
  return format.scale == PixelScale::Decibel ? -99 : 0;
}

bool ToComplex(const PixelFormat& format, const float* pixels, Index components, Index count, ComplexPixel* values)
{
  return HWY_DYNAMIC_DISPATCH(ComplexRow)(format, pixels, components, count, reinterpret_cast<float*>(values));
}

bool ToAmplitude(const PixelFormat& format, const float* pixels, Index components, Index count, float* amplitude)
{
  return HWY_DYNAMIC_DISPATCH(AmplitudeRow)(format, pixels, components, count, amplitude);
}

} // namespace otb::sar
#endif
