// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputImage.h"

#include "otbSARDatasetReader.h"
#include "otbSARError.h"
#include "otbSAROverlap.h"

#include <numeric>

namespace otb::sar
{
namespace
{

/** Runs a step, and puts `prefix` before the message of its failure. */
template <class TStep>
auto Reading(const std::string& name, const std::string& prefix, const TStep& step)
{
  try
  {
    return step();
  }
  catch (const Error& error)
  {
    throw Error(prefix, error.ForApplication());
  }
  catch (const itk::ExceptionObject& exception)
  {
    ThrowReadError(name, exception);
  }
}

/** `bands` are the first of the file's. */
InputImage Sample(const std::string& name, const ImageFile& file, const std::vector<BandDescription>& bands,
                  const ReadingOptions& reading)
{
  const ImageDescription& description = file.description;
  Scene scene = SceneOf(*file.image);
  if (description.isReadAsStored)
  {
    std::vector<int> numbers(bands.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    scene.read = [handle = DatasetReader::Handle(description.dataset, numbers, description.palette)](
                     const Rect& rect) mutable { return handle.Read(rect); };
  }
  return {file, name, ChooseRadiometry(bands, reading, scene)};
}

} // namespace

ImageFile OpenFile(const std::string& name, Wrapper::InputImageParameter& parameter, const SwathChoice& swath,
                   const std::string& prefix)
{
  return Reading(name, prefix, [&] { return OpenImageFile(parameter, swath); });
}

InputImage ChooseReading(const std::string& name, const ImageFile& file, const ReadingOptions& reading,
                         const std::string& prefix)
{
  InputImage input = ChooseRadiometryOf(name, file, reading, prefix);
  OpenBandFile(input, prefix);
  return input;
}

InputImage ChooseRadiometryOf(const std::string& name, const ImageFile& file, const ReadingOptions& reading,
                              const std::string& prefix)
{
  return Reading(name, prefix, [&] { return Sample(name, file, file.description.bands, reading); });
}

void OpenBandFile(InputImage& input, const std::string& prefix)
{
  const bool isOneBand = input.Band().isComplex || input.radiometry.format.Parts() == 1;
  if (input.product && input.product->openBand && isOneBand)
  {
    input.bandFile = Reading(input.name, prefix, [&] { return input.product->openBand(input.radiometry.band); });
  }
}

InputImage ChooseStackReading(const std::string& name, ImageFile file, const ReadingOptions& reading)
{
  std::vector<BandDescription>& bands = file.description.bands;
  while (bands.size() > 1 && bands.back().isAlpha)
  {
    bands.pop_back();
  }
  std::vector<BandDescription> firstFrame = bands;
  firstFrame.resize(std::min<std::size_t>(bands.size(), reading.scale == PixelScale::Complex ? 2 : 1));
  InputImage stack = Reading(name, "", [&] { return Sample(name, file, firstFrame, reading); });
  const BandDescription& first = stack.description.bands[0];
  for (const BandDescription& band : stack.description.bands)
  {
    if (band.gain != first.gain || band.offset != first.offset || AsStored(band.noData) != AsStored(first.noData))
    {
      throw Error("The bands differ in their scale, offset or no-data value. Make them alike with gdal_translate "
                  "-unscale, or give one file a frame.");
    }
  }
  return stack;
}

std::vector<Rect> OverlapOf(const std::vector<InputImage>& inputs)
{
  std::vector<Grid> grids;
  for (const InputImage& input : inputs)
  {
    Grid& grid = grids.emplace_back();
    grid.name = input.name;
    grid.file = input.description.files.empty() ? "IMAGE" : input.description.files[0];
    grid.georeferencing = input.description.georeferencing;
    grid.image = input.Whole();
  }
  return CommonWindows(grids);
}

void RequireOneGrid(const std::vector<InputImage>& inputs)
{
  const std::vector<Rect> windows = OverlapOf(inputs);
  if (!std::equal(windows.begin(), windows.end(), inputs.begin(),
                  [](const Rect& window, const InputImage& input) { return window == input.Whole(); }))
  {
    throw Error("The images differ in size or place. Cut them to the same extent.");
  }
}

Findings AgreeOnScale(std::vector<InputImage>& inputs)
{
  const auto isPower = [](const InputImage& input)
  {
    return input.radiometry.format.scale == PixelScale::Amplitude ||
           input.radiometry.format.scale == PixelScale::Intensity;
  };
  const auto sure = std::find_if(inputs.begin(), inputs.end(),
                                 [&](const InputImage& input) { return isPower(input) && !input.radiometry.isGuess; });
  const InputImage& model = sure != inputs.end() ? *sure : inputs[0];
  std::vector<std::string> changed;
  for (InputImage& input : inputs)
  {
    PixelScale& scale = input.radiometry.format.scale;
    if (isPower(model) && isPower(input) && input.radiometry.isGuess && scale != model.radiometry.format.scale)
    {
      scale = model.radiometry.format.scale;
      changed.push_back(input.name);
    }
  }
  Findings findings;
  if (!changed.empty())
  {
    findings.warnings.push_back(
        Text(changed[0], changed.size() > 1 ? Text(", with ", changed.size() - 1, " more,") : "", " is read like ",
             model.name,
             " after all, since values alone cannot always tell amplitude from intensity. If the two really differ, "
             "convert one with otbcli_BandMath. Else set -inscale."));
  }
  return findings;
}

void ThrowReadError(const std::string& name, const itk::ExceptionObject& exception)
{
  if (dynamic_cast<const itk::MemoryAllocationError*>(&exception) != nullptr)
  {
    throw std::bad_alloc();
  }
  // ITK's messages start with the name and address of the object that failed.
  std::string cause = exception.GetDescription();
  if (const std::size_t end = cause.find("): ");
      (cause.rfind("itk::ERROR", 0) == 0 || cause.rfind("ITK ERROR", 0) == 0) && end != std::string::npos)
  {
    cause.erase(0, end + 3);
  }
  std::replace(cause.begin(), cause.end(), '\n', ' ');
  throw Error("Cannot read ", name, " (", cause,
              "). Check that it names a whole image, in a format that GDAL reads. Of ENVI, ISCE and ROI_PAC, name the "
              "pixels and not the header.");
}

} // namespace otb::sar
