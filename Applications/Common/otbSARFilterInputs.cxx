// SPDX-License-Identifier: Apache-2.0
// The part of FilterApplication that declares the options for reading, and opens the inputs.
#include "otbSARError.h"
#include "otbSARFill.h"
#include "otbSARFilterApplication.h"
#include "otbSARNumberParsing.h"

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

void FilterApplication::AddImageInput(const std::string& key, const std::string& name, const std::string& description)
{
  AddParameter(Wrapper::ParameterType_InputImage, key, InGroup(name));
  SetParameterDescription(key, description);
}

void FilterApplication::AddAzimuthOption()
{
  AddChoices("azimuth", "Azimuth axis", "The way that the radar flies across the image.",
             {{"rows", "From row to row, as in most products"}, {"columns", "From column to column"}});
}

Axis FilterApplication::GetAzimuth() const
{
  return GetChoice<Axis>("azimuth");
}

void FilterApplication::CoarsenGround(Point step, const Rect& image)
{
  const Georeferencing coarse = m_Ground->Source().From(0, 0, step);
  m_Ground.emplace(coarse, image);
}

void FilterApplication::AddMaskOptions()
{
  AddOption(Wrapper::ParameterType_InputFilename, "mask", "Mask",
            "Pixels to leave out, such as land: a raster (non-zero is left out) or polygons in any coordinate system "
            "(inside is left out). They are neither tested nor counted as clutter.");
  AddNumber("maskbuffer", "Mask buffer", "0",
            "Also leave out the pixels within this many pixels of those that the mask leaves out.");
  AddOption(Wrapper::ParameterType_Bool, "maskinvert", "Invert the mask",
            "Keep what the mask marks, and leave out the rest. The buffer comes after this.");
}

void FilterApplication::AddReadingOptions()
{
  StartGroup("Reading");
  AddChoices("inscale", "Pixel scale", "What the values of the input are. A complex band is always read as complex.",
             {{"auto", "From the metadata and the values; the log says why"},
              {"amplitude", "Amplitude"},
              {"intensity", "Intensity (power)"},
              {"db", "Decibels"},
              {"iq", "I in the chosen band, Q in the next"}});
  AddNumber("channel", "Band", "auto",
            "The band to read, from 1. With auto it is the first, or both of an I/Q pair. With two inputs, 1:2 reads "
            "band 1 of the first and band 2 of the second.");
  AddNumber("nodata", "No-data value", "auto",
            "A number, none or auto. With auto it is the declared value (else -9999), and solid areas of zero or of a "
            "negative fill. NaN and infinities are always left out.");
}

ReadingOptions FilterApplication::GetReadingOptions(std::size_t input, std::size_t inputs) const
{
  static const std::map<std::string, std::optional<PixelScale>> scales{{"auto", std::nullopt},
                                                                       {"amplitude", PixelScale::Amplitude},
                                                                       {"intensity", PixelScale::Intensity},
                                                                       {"db", PixelScale::Decibel},
                                                                       {"iq", PixelScale::Complex}};
  ReadingOptions options;
  options.scale = scales.at(GetParameterString("inscale"));
  if (!IsAuto("channel"))
  {
    std::string band = GetText("channel");
    if (const std::size_t colon = band.find(':'); inputs == 2 && colon != std::string::npos)
    {
      band = input == 0 ? band.substr(0, colon) : band.substr(colon + 1);
    }
    options.channel = static_cast<int>(ParseInteger("-channel", band, 1, 65535));
  }
  options.findNoData = IsAuto("nodata");
  const std::string noData = GetText("nodata");
  // All but the first of these are left out anyway.
  const CPLStringList noNumbers(CSLTokenizeString("none nan inf +inf -inf"));
  if (!options.findNoData && noNumbers.FindString(noData.c_str()) < 0)
  {
    options.noData = GetReal("nodata", std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
  }
  return options;
}

MaskOptions FilterApplication::GetMaskOptions() const
{
  MaskOptions options;
  options.invert = GetParameterInt("maskinvert") != 0;
  options.buffer = GetInteger("maskbuffer", 0, MaskOptions::MaximumBuffer);
  if (IsGiven("mask"))
  {
    options.path = GetParameterString("mask");
  }
  else if (options.invert || options.buffer > 0)
  {
    throw Error("-maskbuffer and -maskinvert have no mask to work on. Give one with -mask.");
  }
  return options;
}

void FilterApplication::AddPixelSizeOption()
{
  m_HasPixelSize = true;
  AddNumber("pixelsize", "Pixel size", "auto",
            "In metres, for an image without georeferencing: one number, or the sizes along a row and down a column, "
            "as in 2.3x13.9. Without it, such an image gives sizes in pixels.");
}

std::optional<Point> FilterApplication::GetPixelSize() const
{
  if (!m_HasPixelSize || IsAuto("pixelsize"))
  {
    return std::nullopt;
  }
  const std::string text = GetText("pixelsize");
  const auto parse = [](const std::string& part) { return ParseReal("-pixelsize", part, 1e-3, 1e5); };
  const std::size_t cross = text.find('x');
  return Point{parse(text.substr(0, cross)), parse(cross == std::string::npos ? text : text.substr(cross + 1))};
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
    radiometry.report.Add(description.report);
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
    Report report;
    report.Add(inputs.back().radiometry.report, prefix);
    Log(report);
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
