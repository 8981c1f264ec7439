// SPDX-License-Identifier: Apache-2.0
//
// The plan: each vector lane is one pixel. A sorted window slides along its series, by one removal and one insertion
// without branches, and the last `gap` states of it are kept to compare with.
#include "otbSARTemporalKernel.h"

#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARTemporalKernel.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Lanes = hn::ScalableTag<float>;
using Vector = hn::Vec<Lanes>;

// Up to here, the exponential's series to the fifth power is good to 1e-6.
constexpr float SmallExponent = 0.3F;
constexpr float GreatestExponent = 60;

/** `sorted` has `length` values and an infinite one. `next` becomes the same with `entering` in place of `leaving`. */
HWY_INLINE void Replace(const float* sorted, Index length, Vector leaving, Vector entering, float* next)
{
  const Lanes d;
  const Index lanes = hn::Lanes(d);
  Vector below = hn::Neg(hn::Inf(d));
  Vector here = hn::LoadU(d, sorted);
  for (Index rank = 0; rank < length; ++rank)
  {
    const Vector above = hn::LoadU(d, sorted + (rank + 1) * lanes);
    const Vector kept = hn::IfThenElse(hn::Lt(here, leaving), here, above);
    hn::StoreU(hn::Max(below, hn::Min(kept, entering)), d, next + rank * lanes);
    below = kept;
    here = above;
  }
}

HWY_INLINE Vector SmallExp(Vector x)
{
  const Lanes d;
  Vector sum = hn::MulAdd(x, hn::Set(d, 1.0F / 120), hn::Set(d, 1.0F / 24));
  sum = hn::MulAdd(sum, x, hn::Set(d, 1.0F / 6));
  sum = hn::MulAdd(sum, x, hn::Set(d, 0.5F));
  sum = hn::MulAdd(sum, x, hn::Set(d, 1));
  return hn::MulAdd(sum, x, hn::Set(d, 1));
}

/** The sum of x exp(x). A lane's result does not depend on whether another one needs the slow path. */
HWY_INLINE Vector Compare(const float* front, const float* back, Index length, float toExponent)
{
  const Lanes d;
  const Index lanes = hn::Lanes(d);
  Vector sum = hn::Zero(d);
  Vector greatest = hn::Zero(d);
  for (Index place = 0; place < length * lanes; place += lanes)
  {
    const Vector x =
        hn::Mul(hn::AbsDiff(hn::LoadU(d, front + place), hn::LoadU(d, back + place)), hn::Set(d, toExponent));
    greatest = hn::Max(greatest, x);
    sum = hn::MulAdd(x, SmallExp(x), sum);
  }
  if (hn::AllTrue(d, hn::Le(greatest, hn::Set(d, SmallExponent))))
  {
    return sum;
  }
  sum = hn::Zero(d);
  for (Index place = 0; place < length * lanes; place += lanes)
  {
    const Vector x =
        hn::Mul(hn::AbsDiff(hn::LoadU(d, front + place), hn::LoadU(d, back + place)), hn::Set(d, toExponent));
    const Vector large = hn::Exp(d, hn::Min(x, hn::Set(d, GreatestExponent)));
    sum = hn::MulAdd(x, hn::IfThenElse(hn::Le(x, hn::Set(d, SmallExponent)), SmallExp(x), large), sum);
  }
  return hn::Min(sum, hn::Set(d, 1e36F));
}

void MapLanes(const SeriesView& series, const WindowPair& windows, float scale, float eta, float* map)
{
  const Lanes d;
  const Index lanes = hn::Lanes(d);
  const Index length = windows.length;
  // The back window of one step is the front window of a later one, so one sliding window and its past will do.
  const Index slots = windows.gap + 1;
  const Index slotSize = (length + 1) * lanes;
  std::vector<float> sorted(slots * slotSize, std::numeric_limits<float>::infinity());
  std::vector<float> values(series.frames * lanes);
  std::vector<float> result(lanes);
  for (Index first = 0; first < series.pixels; first += lanes)
  {
    const Index count = std::min(lanes, series.pixels - first);
    for (Index frame = 0; frame < series.frames; ++frame)
    {
      if (count == lanes)
      {
        hn::StoreU(hn::LoadU(d, series[frame] + first), d, &values[frame * lanes]);
      }
      else
      {
        std::copy_n(series[frame] + first, count, &values[frame * lanes]);
      }
    }
    float* newest = sorted.data();
    std::fill_n(newest, slotSize, std::numeric_limits<float>::infinity());
    for (Index frame = 0; frame < length; ++frame)
    {
      Replace(newest, frame + 1, hn::Inf(d), hn::LoadU(d, &values[frame * lanes]), newest);
    }
    const auto after = [&](float* slot)
    { return slot + slotSize == sorted.data() + sorted.size() ? sorted.data() : slot + slotSize; };
    for (Index start = 1; start + length <= series.frames; ++start)
    {
      Replace(newest, length, hn::LoadU(d, &values[(start - 1) * lanes]),
              hn::LoadU(d, &values[(start + length - 1) * lanes]), after(newest));
      newest = after(newest);
      if (const Index step = start - windows.gap; step >= 0)
      {
        const Vector sum =
            hn::Min(hn::Mul(Compare(after(newest), newest, length, scale / eta), hn::Set(d, eta)), hn::Set(d, 1e38F));
        float* target = map + step * series.pixels + first;
        hn::StoreU(sum, d, count == lanes ? target : result.data());
        if (count < lanes)
        {
          std::copy_n(result.data(), count, target);
        }
      }
    }
  }
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(MapLanes);

void MapSeries(const SeriesView& series, const WindowPair& windows, float scale, float eta, float* map)
{
  HWY_DYNAMIC_DISPATCH(MapLanes)(series, windows, scale, eta, map);
}

} // namespace otb::sar
#endif
