// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputOptions.h"

#include "otbSARChannels.h"
#include "otbSARError.h"
#include "otbSARNumberParsing.h"

#include <boost/algorithm/string/case_conv.hpp>

namespace otb::sar
{

void AddReadingOptions(Options& options)
{
  options.StartGroup("Reading");
  options.AddChoices("inscale", "Pixel scale",
                     "What the values of the input are. A complex band is always read as complex.",
                     {{"auto", "From the metadata and the values; the log says why"},
                      {"amplitude", "Amplitude"},
                      {"intensity", "Intensity (power)"},
                      {"db", "Decibels"},
                      {"iq", "I in the chosen band, Q in the next"}});
  options.AddNumber(
      "channel", "Band", "auto",
      "The band to read: its number from 1, or its polarisation, such as VH. With auto it is the first, or both of an "
      "I/Q pair. With two inputs, 1:2 reads band 1 of the first and band 2 of the second.");
  options.AddNumber(
      "nodata", "No-data value", "auto",
      "A number, none or auto. With auto it is the declared value (else -9999), and solid areas of zero or of a "
      "negative fill. NaN and infinities are always left out.");
  AddProductOptions(options);
}

void AddProductOptions(Options& options)
{
  options.AddNumber("swath", "Swath", "auto",
                    "Of a product with several, such as IW2. With auto it is the first; SARShipDetection reads all.");
  options.AddNumber("height", "Height of the ground", "auto",
                    "At which objects and masks are placed, for an image in radar geometry: sea (the geoid), terrain "
                    "(the product's own heights), or metres over the ellipsoid. With auto it is the sea where the "
                    "world coastline has sea, and else the terrain.");
}

SwathChoice GetSwath(const Options& options)
{
  return {options.IsAuto("swath") ? "" : options.GetText("swath")};
}

HeightChoice GetHeight(const Options& options)
{
  using Kind = HeightChoice::Kind;
  static const std::map<std::string, Kind> kinds{{"auto", Kind::Auto}, {"sea", Kind::Sea}, {"terrain", Kind::Terrain}};
  const std::string text = options.GetText("height");
  if (const auto kind = kinds.find(boost::to_lower_copy(text, std::locale::classic())); kind != kinds.end())
  {
    return {kind->second};
  }
  if (CPLGetValueType(text.c_str()) == CPL_VALUE_STRING)
  {
    throw Error("-height cannot be \"", text, "\". Give auto, sea, terrain, or a number of metres.");
  }
  return {Kind::Fixed, options.GetReal("height", HeightChoice::Lowest, HeightChoice::Highest)};
}

ReadingOptions GetReadingOptions(const Options& options, std::size_t input, std::size_t inputs)
{
  static const std::map<std::string, std::optional<PixelScale>> scales{{"auto", std::nullopt},
                                                                       {"amplitude", PixelScale::Amplitude},
                                                                       {"intensity", PixelScale::Intensity},
                                                                       {"db", PixelScale::Decibel},
                                                                       {"iq", PixelScale::Complex}};
  ReadingOptions reading;
  reading.scale = scales.at(options.GetString("inscale"));
  if (!options.IsAuto("channel"))
  {
    std::string band = options.GetText("channel");
    if (const std::size_t colon = band.find(':'); inputs == 2 && colon != std::string::npos)
    {
      band = input == 0 ? band.substr(0, colon) : band.substr(colon + 1);
    }
    reading.polarisation = band.size() == 2 ? PolarisationIn(band) : "";
    if (reading.polarisation.empty())
    {
      reading.channel = static_cast<int>(ParseInteger("-channel", band, 1, 65535));
    }
  }
  reading.findNoData = options.IsAuto("nodata");
  const std::string noData = options.GetText("nodata");
  // NaN and the infinities are left out anyway, so they mean the same as none.
  const CPLStringList noNumbers(CSLTokenizeString("none nan inf +inf -inf"));
  if (!reading.findNoData && noNumbers.FindString(noData.c_str()) < 0)
  {
    reading.noData =
        options.GetReal("nodata", std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
  }
  return reading;
}

void AddMaskOptions(Options& options)
{
  options.AddOptional(
      Wrapper::ParameterType_InputFilename, "mask", "Mask",
      "Pixels to leave out, such as land: a raster (non-zero is left out) or polygons in any coordinate system "
      "(inside is left out). They are neither tested nor counted as clutter.");
  options.AddNumber("maskbuffer", "Mask buffer", "0",
                    "Also leave out the pixels within this many pixels of those that the mask leaves out.");
  options.AddFlag("maskinvert", "Invert the mask",
                  "Keep what the mask marks, and leave out the rest. The buffer comes after this.");
}

MaskOptions GetMaskOptions(const Options& options)
{
  MaskOptions mask;
  if (!options.HasNumber("maskbuffer"))
  {
    return mask;
  }
  mask.invert = options.GetFlag("maskinvert");
  mask.buffer = options.GetInteger("maskbuffer", 0, MaskOptions::MaximumBuffer);
  if (options.IsGiven("mask"))
  {
    mask.path = options.GetString("mask");
  }
  else if (mask.invert || mask.buffer > 0)
  {
    throw Error("-maskbuffer and -maskinvert have no mask to work on. Give one with -mask.");
  }
  return mask;
}

void AddPixelSizeOption(Options& options)
{
  options.AddNumber(
      "pixelsize", "Pixel size", "auto",
      "In metres, for an image without georeferencing: one number, or the sizes along a row and down a column, "
      "as in 2.3x13.9. Without it, such an image gives sizes in pixels.");
}

std::optional<Point> GetPixelSize(const Options& options)
{
  return options.HasNumber("pixelsize") ? options.GetOptionalPair("pixelsize", 1e-3, 1e5) : std::nullopt;
}

Georeferencing WithPixelSize(const Options& options, Georeferencing georeferencing)
{
  if (const std::optional<Point> pixelSize = GetPixelSize(options))
  {
    georeferencing.pixelSize = pixelSize;
  }
  return georeferencing;
}

void AddAzimuthOption(Options& options)
{
  options.AddChoices(
      "azimuth", "Azimuth axis",
      "The way that the radar flies across the image. Unless this is given, a product's own axis is taken.",
      {{"rows", "From row to row, as in most products"}, {"columns", "From column to column"}});
}

Axis GetAzimuth(const Options& options, const GroundModel& ground, RunLog& log)
{
  const auto given = options.GetChoice<Axis>("azimuth");
  const Axis own = ground.Source().azimuth.value_or(given);
  if (own == given)
  {
    return given;
  }
  const std::string fact = Text("The product has azimuth along its ", own == Axis::Rows ? "rows" : "columns");
  if (options.IsSetByUser("azimuth"))
  {
    log.Warn(fact + ", but -azimuth says otherwise and is followed. Check it.");
    return given;
  }
  log.Note(fact + ".");
  return own;
}

} // namespace otb::sar
