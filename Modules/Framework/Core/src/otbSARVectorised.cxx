// SPDX-License-Identifier: Apache-2.0
#include "otbSARVectorised.h"

#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "otbSARVectorised.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace otb::sar::HWY_NAMESPACE
{

int BytesOfTarget()
{
  return static_cast<int>(hwy::HWY_NAMESPACE::Lanes(hwy::HWY_NAMESPACE::ScalableTag<std::uint8_t>()));
}

} // namespace otb::sar::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otb::sar
{

HWY_EXPORT(BytesOfTarget);

int VectorBytes()
{
  return HWY_DYNAMIC_DISPATCH(BytesOfTarget)();
}

} // namespace otb::sar
#endif
