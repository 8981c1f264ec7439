// SPDX-License-Identifier: Apache-2.0
// The part of FilterApplication that declares the options for reading images, and reads them.
#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSARNumberParsing.h"

namespace otb::sar
{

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

} // namespace otb::sar
