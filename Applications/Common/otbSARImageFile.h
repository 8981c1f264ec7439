// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImageFile_h
#define otbSARImageFile_h

#include "otbSARProduct.h"

#include <otbWrapperInputImageParameter.h>

namespace otb::sar
{

/** What an image parameter names: a product, a file or an image in memory. */
struct ImageFile
{
  /** Of a product, or of a file that OTB cannot read, it has all but the pixels. */
  BandsImage::Pointer image;
  ImageDescription description;
  /** Null for a plain image. */
  std::shared_ptr<const Product> product;

  Rect Whole() const
  {
    return WholeImage(*image);
  }
};

/** Reads no pixel. */
ImageFile OpenImageFile(Wrapper::InputImageParameter& parameter, const SwathChoice& swath);

} // namespace otb::sar

#endif
