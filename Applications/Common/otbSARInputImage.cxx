// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputImage.h"

#include "otbSARDatasetReader.h"
#include "otbSARError.h"
#include "otbSAROverlap.h"

#include <otbLogger.h>

#include <numeric>

namespace otb::sar
{
namespace
{

InputImage OpenAndSample(const std::string& name, Wrapper::InputImageParameter& parameter,
                         const ReadingOptions& reading, const std::string& prefix, bool isStack)
{
  try
  {
    BandsImage& image = OpenImage(parameter);
    ImageDescription description = DescribeImage(image, parameter.GetFileName());
    while (isStack && description.bands.size() > 1 && description.bands.back().isAlpha)
    {
      description.bands.pop_back();
    }
    std::vector<BandDescription> bands = description.bands;
    if (isStack)
    {
      const std::size_t bandsPerFrame = reading.scale == PixelScale::Complex ? 2 : 1;
      bands.resize(std::min(bands.size(), bandsPerFrame));
    }
    Scene scene = SceneOf(image);
    if (description.isReadAsStored)
    {
      std::vector<int> numbers(bands.size());
      std::iota(numbers.begin(), numbers.end(), 1);
      scene.read = [handle = DatasetReader::Handle(description.dataset, numbers, description.palette)](
                       const Rect& rect) mutable { return handle.Read(rect); };
    }
    Radiometry radiometry = ChooseRadiometry(bands, reading, scene);
    radiometry.findings.Add(description.findings);
    InputImage input;
    input.name = name;
    input.image = &image;
    input.description = std::move(description);
    input.radiometry = std::move(radiometry);
    return input;
  }
  catch (const itk::ExceptionObject& exception)
  {
    ThrowReadError(name, exception);
  }
  catch (const Error& error)
  {
    throw Error(prefix, error.what());
  }
}

} // namespace

BandsImage& OpenImage(Wrapper::InputImageParameter& parameter)
{
  // OTB takes minutes to open a file of many more bands.
  constexpr int mostBands = 20001;
  const std::string fileName = parameter.GetFileName();
  const GDALDatasetUniquePtr dataset = TryOpen(fileName.substr(0, fileName.find('?')), GDAL_OF_RASTER);
  if (dataset && dataset->GetRasterCount() > mostBands)
  {
    throw Error(fileName, " has ", dataset->GetRasterCount(), " bands, and the limit is ", mostBands,
                ". Take out those that you need with gdal_translate -b.");
  }
  // OTB warns that it reads a complex file as pairs of reals, which is just what is wanted.
  Logger& logger = *Logger::Instance();
  const auto restore = [level = logger.GetPriorityLevel()](Logger* quiet) { quiet->SetPriorityLevel(level); };
  const std::unique_ptr<Logger, decltype(restore)> scope(&logger, restore);
  if (dataset && dataset->GetRasterCount() > 0 &&
      GDALDataTypeIsComplex(dataset->GetRasterBand(1)->GetRasterDataType()) != FALSE)
  {
    logger.SetPriorityLevel(Logger::CRITICAL);
  }
  BandsImage& image = *parameter.GetFloatVectorImage();
  image.UpdateOutputInformation();
  return image;
}

InputImage OpenInput(const std::string& name, Wrapper::InputImageParameter& parameter, const ReadingOptions& reading,
                     const std::string& prefix)
{
  return OpenAndSample(name, parameter, reading, prefix, /*isStack=*/false);
}

InputImage OpenStack(const std::string& name, Wrapper::InputImageParameter& parameter, const ReadingOptions& reading)
{
  InputImage stack = OpenAndSample(name, parameter, reading, "", /*isStack=*/true);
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
  if (const std::size_t end = cause.find("): "); cause.rfind("itk::ERROR", 0) == 0 && end != std::string::npos)
  {
    cause.erase(0, end + 3);
  }
  std::replace(cause.begin(), cause.end(), '\n', ' ');
  throw Error("Cannot read ", name, " (", cause,
              "). Check that it names a whole image, in a format that GDAL reads. Of ENVI, ISCE and ROI_PAC, name the "
              "pixels and not the header.");
}

} // namespace otb::sar
