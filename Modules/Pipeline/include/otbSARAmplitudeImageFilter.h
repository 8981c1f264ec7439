// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAmplitudeImageFilter_h
#define otbSARAmplitudeImageFilter_h

#include "otbSARImageAccess.h"
#include "otbSARMask.h"
#include "otbSARPixelFormat.h"

#include <itkImageToImageFilter.h>

#include <memory>
#include <vector>

namespace otb::sar
{

/** Turns an image as stored into what the detectors take: amplitudes, with NaN for every pixel to leave out. */
class AmplitudeImageFilter : public itk::ImageToImageFilter<BandsImage, FloatImage>
{
public:
  using Self = AmplitudeImageFilter;
  using Superclass = itk::ImageToImageFilter<BandsImage, FloatImage>;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(AmplitudeImageFilter, ImageToImageFilter);

  void SetPixelFormat(const PixelFormat& format);

  /** A pixel is left out if any of the masks says so. */
  void AddMask(std::shared_ptr<Mask> mask);

  /** How far from an output pixel the input is read. */
  Index GetMargin() const;

protected:
  AmplitudeImageFilter() = default;

  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

private:
  PixelFormat m_Format;
  std::vector<std::shared_ptr<Mask>> m_Masks;
  Plane<std::uint8_t> m_LeftOut;
};

} // namespace otb::sar

#endif
