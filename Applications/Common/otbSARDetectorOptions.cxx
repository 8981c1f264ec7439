// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorOptions.h"

#include "otbSARError.h"
#include "otbSARInputOptions.h"

namespace otb::sar
{
namespace
{

constexpr int LargestInt = std::numeric_limits<int>::max();
constexpr int DefaultMerge = 10;

void AddRingOptions(Options& options, bool isAutomatic)
{
  options.AddNumber(
      "window", "Window", isAutomatic ? "auto" : Text(Ring().window),
      Text("The outer side of the ring that gives a pixel its clutter level: an odd number of pixels from 3 to 1001.",
           isAutomatic ? " With auto it is a kilometre, within 101 to 401 pixels; or 101 if their size is unknown."
                       : ""));
  options.AddNumber(
      "guard", "Guard", "auto",
      "The inner side of the ring: an odd number of pixels, best as long as the longest target. With auto it is "
      "two fifths of the window.");
}

void AddObjectOptions(Options& options, ObjectKind kind)
{
  const std::map<ObjectKind, std::string> merging{
      {ObjectKind::Targets,
       "Detections with at most this many pixels between them form one object. With 0 they must touch."},
      {ObjectKind::TargetsOrAreas, Text("Detections with at most this many pixels between them form one object. With 0 "
                                        "they must touch. Unset or auto, it is ",
                                        DefaultMerge, ", or 0 for areas.")},
      {ObjectKind::Hulls, "Bright pieces with at most this many pixels between them form one object. With auto they do "
                          "if together they look like one hull."}};
  options.StartGroup("Objects");
  options.AddNumber("merge", "Merging gap", kind == ObjectKind::Hulls ? "auto" : Text(DefaultMerge), merging.at(kind));
  if (kind == ObjectKind::TargetsOrAreas)
  {
    options.AllowAuto("merge");
  }
  const char* fate = kind == ObjectKind::Hulls ? "set aside." : "dropped from the object layer.";
  options.AddNumber("minarea", "Smallest object", "1", Text("Objects of fewer detected pixels are ", fate));
  options.AddNumber("maxarea", "Largest object", "none", Text("Objects of more detected pixels are ", fate));
  options.AddNumber("maxobjects", "Most objects", "1000000",
                    "A run that would write more objects than this to the layer stops, as soon as that is clear.");
  AddPixelSizeOption(options);
}

} // namespace

void AddImageOfDetector(Options& options)
{
  options.AddImageInput(
      "in", "SAR image",
      "Amplitude, intensity, dB, complex, or I and Q bands. It needs no calibration, and must not be despeckled.");
}

void AddDetectorOutputsAndRate(Options& options, Outputs& outputs, const std::string& ownFields, double defaultPfa,
                               const std::string& automaticPfa)
{
  outputs.AddRaster("out", "Detection mask", "0 for clutter, 1 for a detection, 255 where a pixel was not tested.",
                    Wrapper::ImagePixelType_uint8);
  outputs.AddObjects(
      "outvec", "Objects",
      "One rotated box for each object, with the fields id, col, row, area_px, score, peak, length, width, "
      "heading, unit, and lon and lat where they are known." +
          ownFields);
  outputs.AddText(
      "outreport", "Report",
      "One HTML page that needs no other file: the scene, the objects, the tail of the clutter, the warnings "
      "and the command.");
  outputs.AddRaster(
      "outscore", "Score",
      "Minus log10 of the probability that clutter stands out this much; -1 where a pixel was not tested. A "
      "pixel is a detection if its score is at least minus log10 of -pfa, before any rule on its neighbours.");
  outputs.AddRaster("outthreshold", "Threshold",
                    "How many dB a pixel must stand above the clutter around it to be detected; NaN where it was not "
                    "tested. High values show where targets may be missed.");
  options.AddNumber(
      "pfa", "False-alarm probability", Text(defaultPfa),
      "The probability that one clutter pixel is flagged, from 1e-30 to 0.5. A Sentinel-1 scene has 4e8 pixels." +
          automaticPfa);
  if (!automaticPfa.empty())
  {
    options.AllowAuto("pfa");
  }
  AddMaskOptions(options);
}

void AddDetectorOptions(Options& options, RingOptions ring, ObjectKind objects)
{
  options.StartGroup("Clutter");

  options.AddChoices("estimator", "Estimator", "How the clutter is estimated.",
                     {{"calibrated", "Calibrated: holds the false-alarm rate"},
                      {"published", "Published: the procedure of the paper"}});
  if (ring != RingOptions::Omitted)
  {
    AddRingOptions(options, ring == RingOptions::Automatic);
  }
  options.AddNumber(
      "opening", "Opening radius", "0",
      "Keep only the detections that are part of a solid square of twice this many pixels plus one a side. 0 "
      "keeps all.");
  AddReadingOptions(options);
  AddObjectOptions(options, objects);
  options.AddMemoryLimit();
}

void ConfigureDecision(const Options& options, CFARImageFilter& detector)
{
  detector.NameOptionsInFindings();
  if (!options.IsLeftOpen("pfa"))
  {
    detector.SetPfa(options.GetReal("pfa", LowestPfa, HighestPfa));
  }
  detector.SetOpeningRadius(options.GetInteger("opening", 0, CFARImageFilter::MaximumOpeningRadius));
}

void ConfigureDetector(const Options& options, CFARImageFilter& detector, const Ring& automatic)
{
  ConfigureDecision(options, detector);
  detector.SetEstimator(options.GetChoice<Estimator>("estimator"));
  if (options.HasNumber("window"))
  {
    detector.SetRing(GetRing(options, automatic));
  }
}

Ring GetRing(const Options& options, const Ring& automatic)
{
  Ring ring =
      options.IsLeftOpen("window") ? automatic : Ring::ForWindow(options.GetInteger("window", 3, Ring::MaximumWindow));
  if (!options.IsAuto("guard"))
  {
    ring.guard = options.GetInteger("guard", 1, Ring::MaximumWindow);
  }
  ring.Check();
  return ring;
}

ObjectRules GetObjectRules(const Options& options, const Outputs& outputs)
{
  ObjectRules rules;
  rules.merge = options.IsLeftOpen("merge") ? DefaultMerge : options.GetInteger("merge", 0, Labeller::MaximumGap);
  const int minimumArea = options.GetInteger("minarea", 0, LargestInt);
  rules.minimumArea = minimumArea;
  if (!EQUAL(options.GetText("maxarea").c_str(), "none"))
  {
    rules.maximumArea = options.GetInteger("maxarea", std::max(minimumArea, 1), LargestInt);
  }
  const int mostObjects = options.GetInteger("maxobjects", 1, LargestInt);
  rules.mostObjects = outputs.Writes("outvec") ? mostObjects : rules.mostObjects;
  return rules;
}

} // namespace otb::sar
