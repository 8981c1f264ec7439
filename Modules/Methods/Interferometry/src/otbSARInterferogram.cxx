// SPDX-License-Identifier: Apache-2.0
#include "otbSARInterferogram.h"

#include "otbSARError.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARInterferogram.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;
using Row = Interferogram::Row;

/** Returns 0 where all four parts are finite, and NaN elsewhere. */
template <class D>
HWY_INLINE hn::Vec<D> LoadPair(D d, const ComplexPixel* fore, const ComplexPixel* aft, hn::Vec<D>& foreReal,
                               hn::Vec<D>& foreImaginary, hn::Vec<D>& aftReal, hn::Vec<D>& aftImaginary)
{
  hn::LoadInterleaved2(d, reinterpret_cast<const float*>(fore), foreReal, foreImaginary);
  hn::LoadInterleaved2(d, reinterpret_cast<const float*>(aft), aftReal, aftImaginary);
  return hn::Mul(hn::Add(hn::Add(foreReal, foreImaginary), hn::Add(aftReal, aftImaginary)), hn::Zero(d));
}

template <class D>
HWY_INLINE hn::Vec<D> SumOfProducts(D /*d*/, hn::Vec<D> a, hn::Vec<D> b, hn::Vec<D> c, hn::Vec<D> e)
{
  return hn::Add(hn::Mul(a, b), hn::Mul(c, e));
}

/** On entry, the Real and Imaginary rows hold the phase and the gain for the aft channel. */
template <class D>
Index ProductLanes(D d, Index i, Index count, const ComplexPixel* fore, const ComplexPixel* aft, float scale,
                   float share, Index parts, Row row)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    auto a = hn::Zero(d);
    auto b = hn::Zero(d);
    auto rawC = hn::Zero(d);
    auto rawE = hn::Zero(d);
    const auto missing = hn::IsNaN(LoadPair(d, fore + i, aft + i, a, b, rawC, rawE));
    const auto phase = hn::LoadU(d, row[Interferogram::Real] + i);
    const auto gain = hn::Mul(hn::LoadU(d, row[Interferogram::Imaginary] + i), hn::Set(d, scale));
    const auto cosine = hn::Mul(hn::Cos(d, phase), gain);
    const auto sine = hn::Mul(hn::Sin(d, phase), gain);
    a = hn::Mul(a, hn::Set(d, scale));
    b = hn::Mul(b, hn::Set(d, scale));
    const auto c = SumOfProducts(d, rawC, cosine, hn::Neg(rawE), sine);
    const auto e = SumOfProducts(d, rawC, sine, rawE, cosine);
    hn::StoreU(hn::IfThenZeroElse(missing, SumOfProducts(d, a, c, b, e)), d, row[Interferogram::Real] + i);
    hn::StoreU(hn::IfThenZeroElse(missing, SumOfProducts(d, b, c, hn::Neg(a), e)), d,
               row[Interferogram::Imaginary] + i);
    if (parts > Interferogram::Residue)
    {
      const auto power = SumOfProducts(d, hn::Sub(a, c), hn::Sub(a, c), hn::Sub(b, e), hn::Sub(b, e));
      hn::StoreU(hn::IfThenZeroElse(missing, hn::Mul(power, hn::Set(d, 0.5F))), d, row[Interferogram::Residue] + i);
    }
    if (parts > Interferogram::Share)
    {
      hn::StoreU(hn::IfThenZeroElse(missing, SumOfProducts(d, a, a, b, b)), d, row[Interferogram::ForePower] + i);
      hn::StoreU(hn::IfThenZeroElse(missing, SumOfProducts(d, c, c, e, e)), d, row[Interferogram::AftPower] + i);
      hn::StoreU(hn::IfThenZeroElse(missing, hn::Set(d, share)), d, row[Interferogram::Share] + i);
    }
  }
  return i;
}

template <class D>
Index MarkLanes(D d, Index i, Index count, const ComplexPixel* fore, const ComplexPixel* aft, float* real)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    auto a = hn::Zero(d);
    auto b = hn::Zero(d);
    auto c = hn::Zero(d);
    auto e = hn::Zero(d);
    hn::StoreU(hn::Add(hn::LoadU(d, real + i), LoadPair(d, fore + i, aft + i, a, b, c, e)), d, real + i);
  }
  return i;
}

/** The square root of the metric if `part` is Real, of the magnitude if it is Imaginary, else of the residue. */
template <class D>
Index RootLanes(D d, Index i, Index count, Row row, Interferogram::Part part, float* root)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    const auto real = hn::LoadU(d, row[Interferogram::Real] + i);
    auto value = hn::LoadU(d, row[part] + i);
    if (part == Interferogram::Residue)
    {
      value = hn::Add(value, hn::Mul(real, hn::Zero(d)));
    }
    else
    {
      const auto imaginary = hn::LoadU(d, row[Interferogram::Imaginary] + i);
      value = hn::Sqrt(SumOfProducts(d, real, real, imaginary, imaginary));
      if (part == Interferogram::Real)
      {
        const auto sum = hn::Add(value, hn::Abs(real));
        value = hn::IfThenElse(hn::Gt(real, hn::Zero(d)), hn::Div(hn::Mul(imaginary, imaginary), sum), sum);
      }
    }
    hn::StoreU(hn::Sqrt(value), d, root + i);
  }
  return i;
}

void ProductRow(Index count, const ComplexPixel* fore, const ComplexPixel* aft, float scale, float share, Index parts,
                Row row)
{
  const Index done = ProductLanes(hn::ScalableTag<float>(), 0, count, fore, aft, scale, share, parts, row);
  ProductLanes(hn::CappedTag<float, 1>(), done, count, fore, aft, scale, share, parts, row);
}

void MarkRow(Index count, const ComplexPixel* fore, const ComplexPixel* aft, float* real)
{
  const Index done = MarkLanes(hn::ScalableTag<float>(), 0, count, fore, aft, real);
  MarkLanes(hn::CappedTag<float, 1>(), done, count, fore, aft, real);
}

void RootRow(Index count, Row row, Interferogram::Part part, float* root)
{
  const Index done = RootLanes(hn::ScalableTag<float>(), 0, count, row, part, root);
  RootLanes(hn::CappedTag<float, 1>(), done, count, row, part, root);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(ProductRow);
HWY_EXPORT(MarkRow);
HWY_EXPORT(RootRow);

Interferogram::Interferogram(const SceneWith<Channels>& scene, Balancing balancing, int radius)
  : m_Radius(radius), m_Image(scene.image), m_Balance(scene, balancing)
{
  CheckRange("The radius", radius, 0, MaximumRadius);
}

void Interferogram::Visit(const Channels& channels, const Rect& region, Part last, const Threads& threads,
                          const std::function<void(const Rect&, Row)>& visitor) const
{
  const Index parts = (last > Residue ? Share : std::max(last, Imaginary)) + 1;
  const float share = 1 / static_cast<float>(WindowPixels());
  const auto scale = static_cast<float>(std::sqrt(share / m_Balance.Power()));
  const auto load = [&](const Rect& row, Row samples)
  {
    channels.fore.PrefetchBelow(row);
    channels.aft.PrefetchBelow(row);
    m_Balance.Corrections(row, samples[Real], samples[Imaginary]);
    HWY_DYNAMIC_DISPATCH(ProductRow)
    (row.width, channels.fore.At(row.x, row.y), channels.aft.At(row.x, row.y), scale, share, parts, samples);
  };
  const auto store = [&](const Rect& row, Row means)
  {
    HWY_DYNAMIC_DISPATCH(MarkRow)
    (row.width, channels.fore.At(row.x, row.y), channels.aft.At(row.x, row.y), means[Real]);
    visitor(row, means);
  };
  SumBoxes<float>({m_Image, parts, load}, m_Radius, region, threads, store);
}

void ToRootOfMetric(Interferogram::Row row, Index count, float* root)
{
  HWY_DYNAMIC_DISPATCH(RootRow)(count, row, Interferogram::Real, root);
}

void ToRootOfMagnitude(Interferogram::Row row, Index count, float* root)
{
  HWY_DYNAMIC_DISPATCH(RootRow)(count, row, Interferogram::Imaginary, root);
}

void ToRootOfResidue(Interferogram::Row row, Index count, float* root)
{
  HWY_DYNAMIC_DISPATCH(RootRow)(count, row, Interferogram::Residue, root);
}

} // namespace otb::sar
#endif
