// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARInputImage_h
#define otbSARInputImage_h

#include "otbSARRadiometry.h"

#include <otbWrapperInputImageParameter.h>

namespace otb::sar
{

/** An input image as it is stored, and how to read its pixels. */
struct InputImage
{
  /** For messages, such as "-in1". */
  std::string name;
  BandsImage* image = nullptr;
  ImageDescription description;
  Radiometry radiometry;

  Rect Whole() const
  {
    return WholeImage(*image);
  }
};

/** The image of a parameter, with its size and its metadata known. No pixel is read. */
BandsImage& OpenImage(Wrapper::InputImageParameter& parameter);

/** Opens an image, and chooses its radiometry from a sample of its pixels. Messages of failure start with `prefix`. */
InputImage OpenInput(const std::string& name, Wrapper::InputImageParameter& parameter, const ReadingOptions& reading,
                     const std::string& prefix = "");

/** As OpenInput, for a stack, whose bands are frames. The first frame tells how to read all. */
InputImage OpenStack(const std::string& name, Wrapper::InputImageParameter& parameter, const ReadingOptions& reading);

/** For each input, the part that all of them cover. See CommonWindows. */
std::vector<Rect> OverlapOf(const std::vector<InputImage>& inputs);

/** Throws Error unless the inputs cover the same ground with the same pixels. */
void RequireOneGrid(const std::vector<InputImage>& inputs);

/** Where the values alone made one input amplitude and another intensity, reads both alike and warns of it. */
Findings AgreeOnScale(std::vector<InputImage>& inputs);

/** Throws what ITK has thrown, as an Error that names the input. */
[[noreturn]] void ThrowReadError(const std::string& name, const itk::ExceptionObject& exception);

} // namespace otb::sar

#endif
