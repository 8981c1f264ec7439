// SPDX-License-Identifier: Apache-2.0
// The half of DetectorApplication that declares the common options and reads them.
#include "otbSARDetectorApplication.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"

namespace otb::sar
{

constexpr int LargestInt = std::numeric_limits<int>::max();

void DetectorApplication::AddOutputsAndRate()
{
  AddRasterOutput("out", "Detection mask", "0 for clutter, 1 for a detection, 255 where a pixel was not tested.",
                  Wrapper::ImagePixelType_uint8);
  AddObjectOutput("outvec", "Objects",
                  "One rotated box for each object, with the fields id, col, row, area_px, score, peak, length, width, "
                  "heading, unit, and lon and lat where they are known.");
  AddRasterOutput("outscore", "Score",
                  "Minus log10 of the probability that clutter is this bright; -1 where a pixel was not tested. A "
                  "pixel is a detection if its score is at least minus log10 of -pfa.",
                  Wrapper::ImagePixelType_float);
  AddNumber("pfa", "False-alarm probability", Text(CFARImageFilter::DefaultPfa),
            "The probability that one clutter pixel is flagged, from 1e-30 to 0.5. A Sentinel-1 scene has 4e8 pixels.");
  AddOption(Wrapper::ParameterType_InputFilename, "mask", "Mask",
            "Pixels to leave out, such as land: a raster (non-zero is left out) or polygons in any coordinate system "
            "(inside is left out). They are neither tested nor counted as clutter.");
  AddNumber("maskbuffer", "Mask buffer", "0",
            "Also leave out the pixels within this many pixels of those that the mask leaves out.");
  AddOption(Wrapper::ParameterType_Bool, "maskinvert", "Invert the mask",
            "Keep what the mask marks, and leave out the rest. The buffer comes after this.");
}

void DetectorApplication::AddCommonOptions()
{
  AddRingOptions();
  AddReadingOptions();
  AddObjectOptions();
  AddMemoryLimit();
}

void DetectorApplication::AddRingOptions()
{
  AddChoices("estimator", "Estimator", "How the clutter is estimated.",
             {{"calibrated", "Calibrated: holds the false-alarm rate"},
              {"published", "Published: the procedure of the paper"}});
  AddNumber("window", "Window", Text(Ring().window),
            "The outer side of the ring that gives a pixel its clutter level: an odd number of pixels up to 1001.");
  AddNumber("guard", "Guard", "auto",
            "The inner side of the ring: an odd number of pixels, best as long as the longest target. With auto it is "
            "two fifths of the window.");
  AddNumber("opening", "Opening radius", "0",
            "Keep only the detections that are part of a solid square of twice this many pixels plus one a side. 0 "
            "keeps all.");
}

void DetectorApplication::AddReadingOptions()
{
  AddChoices("inscale", "Pixel scale", "What the values of the input are. A complex band is always read as complex.",
             {{"auto", "From the metadata and the values; the log says why"},
              {"amplitude", "Amplitude"},
              {"intensity", "Intensity (power)"},
              {"db", "Decibels"},
              {"iq", "I in the chosen band, Q in the next"}});
  AddNumber("channel", "Band", "auto", "The band to read, from 1. With auto it is the first, or both of an I/Q pair.");
  AddNumber("nodata", "No-data value", "auto",
            "A number, none or auto. With auto it is the declared value (else -9999), and solid areas of zero or of a "
            "negative fill. NaN "
            "and infinities are always left out.");
}

void DetectorApplication::AddObjectOptions()
{
  AddNumber("merge", "Merging gap", "10",
            "Detections with at most this many pixels between them form one object. With 0 they must touch.");
  AddNumber("minarea", "Smallest object", "1", "Objects of fewer detected pixels are dropped from the object layer.");
  AddNumber("maxarea", "Largest object", "none", "Objects of more detected pixels are dropped from the object layer.");
  AddNumber("pixelsize", "Pixel size", "auto",
            "In metres, for an image without georeferencing: one number, or the sizes along a row and down a column, "
            "as in 2.3x13.9. Without it, such an image gives sizes in pixels.");
}

void DetectorApplication::Configure(CFARImageFilter& detector) const
{
  detector.SetPfa(GetReal("pfa", CFARImageFilter::LowestPfa, CFARImageFilter::HighestPfa));
  detector.SetEstimator(GetParameterString("estimator") == "published" ? Estimator::Published : Estimator::Calibrated);
  detector.SetOpeningRadius(GetInteger("opening", 0, CFARImageFilter::MaximumOpeningRadius));
  Ring ring = Ring::ForWindow(GetInteger("window", 3, Ring::MaximumWindow));
  if (!IsAuto("guard"))
  {
    ring.guard = GetInteger("guard", 1, Ring::MaximumWindow);
  }
  ring.Check();
  detector.SetRing(ring);
}

ReadingOptions DetectorApplication::GetReadingOptions() const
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
    options.channel = GetInteger("channel", 1, 65535);
  }
  options.findNoData = IsAuto("nodata");
  const std::string noData = GetParameterString("nodata");
  if (!options.findNoData && !EQUAL(noData.c_str(), "none") && !EQUAL(noData.c_str(), "nan"))
  {
    options.noData = GetReal("nodata", std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
  }
  return options;
}

MaskOptions DetectorApplication::GetMaskOptions() const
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

ObjectRules DetectorApplication::GetObjectRules() const
{
  ObjectRules rules;
  rules.merge = GetInteger("merge", 0, Labeller::MaximumGap);
  const int minimumArea = GetInteger("minarea", 0, LargestInt);
  rules.minimumArea = minimumArea;
  if (!EQUAL(GetParameterString("maxarea").c_str(), "none"))
  {
    rules.maximumArea = GetInteger("maxarea", std::max(minimumArea, 1), LargestInt);
  }
  return rules;
}

std::optional<Point> DetectorApplication::GetPixelSize() const
{
  if (IsAuto("pixelsize"))
  {
    return std::nullopt;
  }
  const std::string text = GetParameterString("pixelsize");
  const auto parse = [](const std::string& part) { return ParseReal("-pixelsize", part, 1e-3, 1e5); };
  const std::size_t cross = text.find('x');
  return Point{parse(text.substr(0, cross)), parse(cross == std::string::npos ? text : text.substr(cross + 1))};
}

} // namespace otb::sar
