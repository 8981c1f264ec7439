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

template <std::size_t Count, class D, class T>
HWY_INLINE Index AddLanes(D d, Index i, const std::array<const T*, Count> rows, Index length, T* sum)
{
  for (const Index lanes = hn::Lanes(d); i + lanes <= length; i += lanes)
  {
    auto total = hn::LoadU(d, rows[0] + i);
    for (std::size_t row = 1; row < Count; ++row)
    {
      total = hn::Add(total, hn::LoadU(d, rows[row] + i));
    }
    hn::StoreU(total, d, sum + i);
  }
  return i;
}

template <std::size_t Count, class T>
void AddCount(const T* const* first, Index length, T* sum)
{
  std::array<const T*, Count> rows{};
  std::copy_n(first, Count, rows.begin());
  AddLanes(hn::CappedTag<T, 1>(), AddLanes(hn::ScalableTag<T>(), 0, rows, length, sum), rows, length, sum);
}

template <class T>
void Add(const T* const* rows, std::size_t count, Index length, T* sum)
{
  (count == 2 ? AddCount<2, T> : (count == 3 ? AddCount<3, T> : AddCount<4, T>))(rows, length, sum);
}

void AddFloats(const float* const* rows, std::size_t count, Index length, float* sum)
{
  Add(rows, count, length, sum);
}

void AddDoubles(const double* const* rows, std::size_t count, Index length, double* sum)
{
  Add(rows, count, length, sum);
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(AddFloats);
HWY_EXPORT(AddDoubles);

template <class T, std::size_t Count>
void AddRows(const std::array<const T*, Count>& rows, Index length, T* sum)
{
  if constexpr (std::is_same_v<T, float>)
  {
    HWY_DYNAMIC_DISPATCH(AddFloats)(rows.data(), Count, length, sum);
  }
  else
  {
    HWY_DYNAMIC_DISPATCH(AddDoubles)(rows.data(), Count, length, sum);
  }
}

template void AddRows(const std::array<const float*, 2>&, Index, float*);
template void AddRows(const std::array<const float*, 3>&, Index, float*);
template void AddRows(const std::array<const float*, 4>&, Index, float*);
template void AddRows(const std::array<const double*, 2>&, Index, double*);
template void AddRows(const std::array<const double*, 3>&, Index, double*);
template void AddRows(const std::array<const double*, 4>&, Index, double*);

} // namespace otb::sar
#endif
