// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARReadingImageFilter_h
#define otbSARReadingImageFilter_h

#include "otbSARImageAccess.h"
#include "otbSARMask.h"
#include "otbSARPixelFormat.h"

#include <itkImageToImageFilter.h>

#include <memory>
#include <vector>

namespace otb::sar
{

/** Turns an image as stored into what the detectors take: amplitudes or complex values, with NaN for every pixel to
 * leave out. */
template <class TImage>
class ReadingImageFilter : public itk::ImageToImageFilter<BandsImage, TImage>
{
public:
  using Self = ReadingImageFilter;
  using Superclass = itk::ImageToImageFilter<BandsImage, TImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ReadingImageFilter, ImageToImageFilter);

  void SetPixelFormat(const PixelFormat& format);

  /** A pixel is left out if any of the masks says so. They lie on the whole input. */
  void AddMask(std::shared_ptr<Mask> mask);

  /** The output is this part of the input. By default it is all of it. */
  void SetWindow(const Rect& window);

  /** How far from an output pixel the input is read. */
  Index GetMargin() const;

protected:
  ReadingImageFilter() = default;

  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

private:
  Rect Window() const;
  /** The requested region, on the input. */
  Rect RequestedPart() const;

  PixelFormat m_Format;
  std::optional<Rect> m_Window;
  std::vector<std::shared_ptr<Mask>> m_Masks;
  Plane<std::uint8_t> m_LeftOut;
};

extern template class ReadingImageFilter<FloatImage>;
extern template class ReadingImageFilter<ComplexImage>;
using AmplitudeImageFilter = ReadingImageFilter<FloatImage>;
using ComplexImageFilter = ReadingImageFilter<ComplexImage>;

} // namespace otb::sar

#endif
