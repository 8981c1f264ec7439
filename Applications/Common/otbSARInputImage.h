// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARInputImage_h
#define otbSARInputImage_h

#include "otbSARImageFile.h"
#include "otbSARRadiometry.h"

namespace otb::sar
{

/** An input image as it is stored, and how to read its pixels. */
struct InputImage : ImageFile
{
  /** For messages, such as "-in1". */
  std::string name;
  Radiometry radiometry;
  /** If set, the file of a product that holds the chosen band alone. */
  std::shared_ptr<GDALDataset> bandFile{};
  /** If set, complex values are read without it. */
  std::optional<TopsRamp> ramp{};

  const BandDescription& Band() const
  {
    return description.bands[radiometry.band];
  }
};

/** As OpenImageFile. Messages of failure start with `prefix`. */
ImageFile OpenFile(const std::string& name, Wrapper::InputImageParameter& parameter, const SwathChoice& swath,
                   const std::string& prefix = "");

/** Chooses an image's radiometry from a sample of its pixels. */
InputImage ChooseReading(const std::string& name, const ImageFile& file, const ReadingOptions& reading,
                         const std::string& prefix = "");

// The steps of ChooseReading. The second may unpack a file, and may be taken for several inputs at a time.
InputImage ChooseRadiometryOf(const std::string& name, const ImageFile& file, const ReadingOptions& reading,
                              const std::string& prefix);
void OpenBandFile(InputImage& input, const std::string& prefix);

/** As ChooseReading, for a stack, whose bands are frames. The first frame tells how to read all. */
InputImage ChooseStackReading(const std::string& name, ImageFile file, const ReadingOptions& reading);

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
