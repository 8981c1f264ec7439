// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImageAccess_h
#define otbSARImageAccess_h

#include "otbSARImages.h"
#include "otbSARScene.h"

#include <vector>

namespace otb::sar
{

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

/** For a filter that does little work at a time. */
void UseOneThread(itk::ProcessObject& filter);

/** Leaves `count` bands, with this no-data value, in place of those that an output inherits from its input. */
void DeclareBands(ImageCommons& image, std::size_t count, double noData);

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
