// SPDX-License-Identifier: Apache-2.0
// The part of FilterApplication that opens the inputs.
#include "otbSARError.h"
#include "otbSARFill.h"
#include "otbSARFilterApplication.h"

#include <numeric>

#include <otbLogger.h>

namespace otb::sar
{

namespace
{

/** OTB warns that it reads a complex file as pairs of reals, which is just what is wanted. */
BandsImage& OpenImage(Wrapper::InputImageParameter& parameter)
{
  // OTB takes minutes to open many more.
  constexpr int mostBands = 20001;
  const std::string fileName = parameter.GetFileName();
  const GDALDatasetUniquePtr dataset = TryOpen(fileName.substr(0, fileName.find('?')), GDAL_OF_RASTER);
  if (dataset && dataset->GetRasterCount() > mostBands)
  {
    throw Error(fileName, " has ", dataset->GetRasterCount(), " bands, and the limit is ", mostBands,
                ". Take out those that you need with gdal_translate -b.");
  }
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

} // namespace

void FilterApplication::CoarsenGround(Point step, const Rect& image)
{
  const Georeferencing coarse = m_Ground->Source().From(0, 0, step);
  m_Ground.emplace(coarse, image);
}

FilterApplication::Input FilterApplication::Open(const std::string& name, Wrapper::InputImageParameter& parameter,
                                                 const ReadingOptions& options, const std::string& prefix, bool isStack)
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
    bands.resize(isStack ? std::min<std::size_t>(bands.size(), options.scale == PixelScale::Complex ? 2 : 1)
                         : bands.size());
    Scene scene = SceneOf(image);
    if (description.isReadAsStored)
    {
      std::vector<int> numbers(bands.size());
      std::iota(numbers.begin(), numbers.end(), 1);
      scene.read = [handle = DatasetReader::Handle(description.dataset, numbers, description.palette)](
                       const Rect& rect) mutable { return handle.Read(rect); };
    }
    Radiometry radiometry = ChooseRadiometry(bands, options, scene);
    radiometry.findings.Add(description.findings);
    return {name, &image, description, radiometry};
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

GroundModel FilterApplication::OpenGround(const std::string& key)
{
  const BandsImage& image = OpenImage(dynamic_cast<Wrapper::InputImageParameter&>(*GetParameterByKey(key)));
  ImageDescription description = DescribeImage(image, GetParameterString(key));
  description.georeferencing.pixelSize = GetPixelSize();
  m_InputFiles.insert(m_InputFiles.end(), description.files.begin(), description.files.end());
  return {description.georeferencing, WholeImage(image)};
}

FilterApplication::Input FilterApplication::OpenPowers(const std::string& key)
{
  ReadingOptions options = GetReadingOptions();
  if (options.scale)
  {
    throw Error("-inscale is for SAR images. Leave it out.");
  }
  // That is the one scale that may have any sign.
  options.scale = PixelScale::Decibel;
  Input input =
      Open("-" + key, dynamic_cast<Wrapper::InputImageParameter&>(*GetParameterByKey(key)), options, "", false);
  PixelFormat& format = input.radiometry.format;
  format = {PixelScale::Intensity, format.component, format.gain, format.offset, format.noData};
  return input;
}

std::vector<FilterApplication::Input> FilterApplication::OpenInputs(const std::vector<std::string>& keys)
{
  std::vector<Input> inputs;
  for (const std::string& key : keys)
  {
    const std::string prefix = keys.size() > 1 ? Text("-", key, ": ") : "";
    inputs.push_back(Open("-" + key, dynamic_cast<Wrapper::InputImageParameter&>(*GetParameterByKey(key)),
                          GetReadingOptions(inputs.size(), keys.size()), prefix, false));
    Findings findings;
    findings.Add(inputs.back().radiometry.findings, prefix);
    Log(findings);
  }
  return inputs;
}

std::vector<std::shared_ptr<Mask>> FilterApplication::MasksOf(const Input& input, const Rect& window, bool isMasked)
{
  std::vector<std::shared_ptr<Mask>> masks;
  if (input.description.bands[input.radiometry.band].hasValidityMask && !EQUAL(GetText("nodata").c_str(), "none"))
  {
    Log({{Text("The pixels that the alpha or mask band of ", input.name, " marks as invalid are left out.")}, {}});
    masks = ValidityMasks(input.description.dataset, input.radiometry.band);
  }
  if (m_Ground)
  {
    masks.insert(masks.end(), isMasked && m_UserMask ? 1 : 0, m_UserMask);
    return masks;
  }
  Georeferencing georeferencing = input.description.georeferencing;
  georeferencing.pixelSize = GetPixelSize();
  m_Ground.emplace(georeferencing, WholeImage(*input.image));
  if (const MaskOptions options = GetMaskOptions(); !options.path.empty())
  {
    const OpenedMask opened = OpenMask(options, *m_Ground);
    Log({{}, opened.warnings});
    masks.push_back(m_UserMask = opened.mask);
    m_InputFiles.insert(m_InputFiles.end(), opened.files.begin(), opened.files.end());
  }
  if (!(window == m_Ground->Image()))
  {
    m_Ground.emplace(georeferencing.From(window.x, window.y), Rect{0, 0, window.width, window.height});
  }
  return masks;
}

template <class TImage>
TImage* FilterApplication::Read(const Input& input, std::optional<Rect> window, bool isMasked)
{
  const auto filter = ReadingImageFilter<TImage>::New();
  const Rect part = window.value_or(WholeImage(*input.image));
  PixelFormat format = input.radiometry.format;
  if (input.description.isReadAsStored)
  {
    const bool isComplex = input.description.bands[input.radiometry.band].isComplex;
    const auto bands = static_cast<int>(std::is_same_v<TImage, BandsImage> ? input.description.bands.size()
                                                                           : (isComplex ? 1 : format.Parts()));
    const DatasetReader reader(input.description.dataset, input.radiometry.band, bands, input.description.palette);
    m_ReadingCost.readsWholeRows = m_ReadingCost.readsWholeRows || reader.ReadsWholeRows();
    filter->SetInput(reader, input.image);
    format.component = 0;
  }
  else
  {
    filter->SetInput(input.image);
    m_ReadingCost.margin = FillMargin;
    m_ReadingCost.bytesPerPixel += Index{6} * input.image->GetNumberOfComponentsPerPixel();
  }
  filter->SetPixelFormat(format);
  filter->SetWindow(part);
  for (const auto& mask : MasksOf(input, part, isMasked))
  {
    filter->AddMask(mask);
  }
  m_Pipeline.emplace_back(filter.GetPointer());
  if (m_Images.empty())
  {
    m_FirstFile = input.description.files.empty() ? "" : input.description.files.back();
  }
  m_Images.push_back(filter->GetOutput());
  m_InputFiles.insert(m_InputFiles.end(), input.description.files.begin(), input.description.files.end());
  m_ReadingCost.bytesPerPixel += 1 + Index{sizeof(typename TImage::InternalPixelType)} *
                                         (std::is_same_v<TImage, BandsImage> ? input.description.bands.size() : 1);
  return filter->GetOutput();
}

template FloatImage* FilterApplication::Read(const Input&, std::optional<Rect>, bool);
template BandsImage* FilterApplication::Read(const Input&, std::optional<Rect>, bool);
template ComplexImage* FilterApplication::Read(const Input&, std::optional<Rect>, bool);

} // namespace otb::sar
