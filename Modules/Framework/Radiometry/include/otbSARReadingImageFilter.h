// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARReadingImageFilter_h
#define otbSARReadingImageFilter_h

#include "otbSARDatasetReader.h"
#include "otbSARImageAccess.h"
#include "otbSARMask.h"
#include "otbSARPixelFormat.h"
#include "otbSARTopsRamp.h"

#include <itkImageSource.h>

#include <memory>
#include <vector>

namespace otb::sar
{

/** Turns an image as stored into what the detectors take: amplitudes or complex values, with NaN for every pixel to
 * leave out. A BandsImage takes the amplitudes of all bands.
 *
 * With v = gain x stored + offset, the amplitude is v, sqrt(v), 10^(v / 20) or |v|, for a PixelScale of amplitude,
 * intensity, decibel or complex. */
template <class TImage>
class ReadingImageFilter : public itk::ImageSource<TImage>
{
public:
  using Self = ReadingImageFilter;
  using Superclass = itk::ImageSource<TImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(ReadingImageFilter, ImageSource);

  void SetInput(const BandsImage* image);
  /** Or, much faster: the pixels come from `reader`, and only the geometry and the metadata from `model`. */
  void SetInput(DatasetReader reader, const BandsImage* model);

  void SetPixelFormat(const PixelFormat& format);

  /** A pixel is left out if any of the masks says so. They lie on the whole input. */
  void AddMask(std::shared_ptr<Mask> mask);

  /** Complex values lose this phase. */
  void SetRamp(const TopsRamp& ramp);

  /** The output is this part of the input. By default it is all of it. */
  void SetWindow(const Rect& window);

  /** Another filter that reads the same pixels, and ignores one of the masks. It may be null. */
  Pointer CopyWithout(const std::shared_ptr<Mask>& mask) const;

protected:
  ReadingImageFilter() = default;

  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

private:
  using itk::ProcessObject::SetInput;

  Rect Window() const;
  template <class TView>
  void ReadFromDataset(const TView& output, const Threads& threads);
  /** The requested region, on the input. */
  Rect RequestedPart() const;

  BandsImage::ConstPointer m_Stored;
  std::optional<DatasetReader> m_Reader;
  PixelFormat m_Format;
  std::optional<Rect> m_Window;
  std::optional<TopsRamp> m_Ramp;
  std::vector<std::shared_ptr<Mask>> m_Masks;
  Plane<std::uint8_t> m_LeftOut;
};

extern template class ReadingImageFilter<FloatImage>;
extern template class ReadingImageFilter<ComplexImage>;
extern template class ReadingImageFilter<BandsImage>;
using AmplitudeImageFilter = ReadingImageFilter<FloatImage>;

} // namespace otb::sar

#endif
