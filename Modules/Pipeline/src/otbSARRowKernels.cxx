// SPDX-License-Identifier: Apache-2.0
#include "otbSARRowKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARRowKernels.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

template <class T>
void Add(const T* a, const T* b, Index count, T* sum)
{
  const hn::ScalableTag<T> d;
  Index i = 0;
  for (const Index lanes = hn::Lanes(d); i + lanes <= count; i += lanes)
  {
    hn::StoreU(hn::Add(hn::LoadU(d, a + i), hn::LoadU(d, b + i)), d, sum + i);
  }
  for (; i < count; ++i)
  {
    sum[i] = a[i] + b[i];
  }
}

void AddFloats(const float* a, const float* b, Index count, float* sum)
{
  Add(a, b, count, sum);
}

void AddDoubles(const double* a, const double* b, Index count, double* sum)
{
  Add(a, b, count, sum);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(AddFloats);
HWY_EXPORT(AddDoubles);

void AddRows(const float* a, const float* b, Index count, float* sum)
{
  HWY_DYNAMIC_DISPATCH(AddFloats)(a, b, count, sum);
}

void AddRows(const double* a, const double* b, Index count, double* sum)
{
  HWY_DYNAMIC_DISPATCH(AddDoubles)(a, b, count, sum);
}

} // namespace otb::sar
#endif
