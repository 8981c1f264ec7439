// SPDX-License-Identifier: Apache-2.0
#include "otbSARImages.h"

#include <itkProcessObject.h>
#if ITK_VERSION_MAJOR >= 5
#include <itkMultiThreaderBase.h>
#endif

namespace otb::sar
{

Rect ToRect(const AnyImage& image, const AnyImage::RegionType& region)
{
  const auto offset = region.GetIndex() - image.GetLargestPossibleRegion().GetIndex();
  return {offset[0], offset[1], static_cast<Index>(region.GetSize(0)), static_cast<Index>(region.GetSize(1))};
}

AnyImage::RegionType ToRegion(const AnyImage& image, const Rect& rect)
{
  const AnyImage::OffsetType offset{{rect.x, rect.y}};
  const AnyImage::SizeType size{
      {static_cast<itk::SizeValueType>(rect.width), static_cast<itk::SizeValueType>(rect.height)}};
  return {image.GetLargestPossibleRegion().GetIndex() + offset, size};
}

Rect WholeImage(const AnyImage& image)
{
  return ToRect(image, image.GetLargestPossibleRegion());
}

Threads ThreadsOf(const itk::ProcessObject& filter)
{
#if ITK_VERSION_MAJOR < 5
  const unsigned count = filter.GetNumberOfThreads();
#else
  const unsigned count =
      std::min(filter.GetNumberOfWorkUnits(), filter.GetMultiThreader()->GetMaximumNumberOfThreads());
#endif
  return Threads(count, &filter.GetAbortGenerateData());
}

} // namespace otb::sar
