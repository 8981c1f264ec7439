// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImages_h
#define otbSARImages_h

#include "otbSARPlane.h"
#include "otbSARThreads.h"

#include <otbImage.h>
#include <otbVectorImage.h>

#include <cstdint>

namespace otb::sar
{

using FloatImage = otb::Image<float, 2>;
using ComplexImage = otb::Image<ComplexPixel, 2>;
using MaskImage = otb::Image<std::uint8_t, 2>;
using BandsImage = otb::VectorImage<float, 2>;
using ComplexBandsImage = otb::VectorImage<ComplexPixel, 2>;
using AnyImage = itk::ImageBase<2>;

template <class TImage>
constexpr bool HasBands = std::is_same_v<TImage, BandsImage> || std::is_same_v<TImage, ComplexBandsImage>;

/** A Rect counts from the image's first pixel, whatever index ITK gives that pixel. */
Rect ToRect(const AnyImage& image, const AnyImage::RegionType& region);
AnyImage::RegionType ToRegion(const AnyImage& image, const Rect& rect);
Rect WholeImage(const AnyImage& image);

/** The pixels that an image holds now. */
template <class TImage>
auto BufferOf(TImage& image)
{
  using Pixel = std::remove_pointer_t<decltype(image.GetBufferPointer())>;
  return PlaneView<Pixel>{image.GetBufferPointer(), ToRect(image, image.GetBufferedRegion()),
                          HasBands<std::remove_const_t<TImage>> ? image.GetNumberOfComponentsPerPixel() : 1};
}

/** As many threads as the filter is set to. They stop when it is aborted. */
Threads ThreadsOf(const itk::ProcessObject& filter);

} // namespace otb::sar

#endif
