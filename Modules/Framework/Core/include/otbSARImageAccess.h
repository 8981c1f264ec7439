// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImageAccess_h
#define otbSARImageAccess_h

#include "otbSARPlane.h"
#include "otbSARScene.h"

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

/** Brings a part of an image into its buffer. Its information must be up to date. */
void Pull(AnyImage& image, const Rect& rect);

/** Gives one of this module's images a buffer for `region`, without clearing or copying a pixel. */
void Allocate(AnyImage& image, const AnyImage::RegionType& region);

/** Asks `input` for what `output` is asked for, and a margin as far as the image reaches. */
void RequestWithMargin(AnyImage& input, const AnyImage& output, Index margin);

/** A filter and all that lie upstream of it. */
std::vector<itk::ProcessObject::Pointer> PipelineOf(itk::ProcessObject& filter);

/** When a setting of this filter or of anything upstream last changed. Unlike ITK's pipeline time, streaming does not
 * advance it. */
itk::ModifiedTimeType LastChange(itk::ProcessObject& filter);

Threads ThreadsOf(const itk::ProcessObject& filter);

/** Leaves `count` bands, with this no-data value, in place of those that an output inherits from its input. */
void DeclareBands(ImageCommons& image, std::size_t count, double noData);

template <class TImage>
auto BufferOf(TImage& image)
{
  using Pixel = std::remove_pointer_t<decltype(image.GetBufferPointer())>;
  return PlaneView<Pixel>{image.GetBufferPointer(), ToRect(image, image.GetBufferedRegion()),
                          HasBands<std::remove_const_t<TImage>> ? image.GetNumberOfComponentsPerPixel() : 1};
}

/** Serves an image of floats to an estimator. The image must outlive the scene. */
template <class TImage>
Scene SceneOf(TImage& image)
{
  return {WholeImage(image),
          [&image](const Rect& rect) -> PlaneView<const float>
          {
            Pull(image, rect);
            return BufferOf(image);
          }};
}

} // namespace otb::sar

#endif
