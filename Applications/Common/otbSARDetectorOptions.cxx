// SPDX-License-Identifier: Apache-2.0
// The half of DetectorApplication that declares the common options and reads them.
#include "otbSARDetectorApplication.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"

namespace otb::sar
{

constexpr int LargestInt = std::numeric_limits<int>::max();

void DetectorApplication::AddOutputsAndRate(const std::string& ownFields, double defaultPfa)
{
  AddRasterOutput("out", "Detection mask", "0 for clutter, 1 for a detection, 255 where a pixel was not tested.",
                  Wrapper::ImagePixelType_uint8);
  AddObjectOutput("outvec", "Objects",
                  "One rotated box for each object, with the fields id, col, row, area_px, score, peak, length, width, "
                  "heading, unit, and lon and lat where they are known." +
                      ownFields);
  AddTextOutput("outreport", "Report",
                "One HTML page that needs no other file: the scene, the objects, the tail of the clutter, the warnings "
                "and the command.");
  AddRasterOutput(
      "outscore", "Score",
      "Minus log10 of the probability that clutter stands out this much; -1 where a pixel was not tested. A "
      "pixel is a detection if its score is at least minus log10 of -pfa.",
      Wrapper::ImagePixelType_float);
  AddNumber("pfa", "False-alarm probability", Text(defaultPfa),
            "The probability that one clutter pixel is flagged, from 1e-30 to 0.5. A Sentinel-1 scene has 4e8 pixels.");
  AddMaskOptions();
}

void DetectorApplication::AddCommonOptions(Uses uses)
{
  m_Uses = uses;
  StartGroup("Clutter");
  if (uses.estimator)
  {
    AddChoices("estimator", "Estimator", "How the clutter is estimated.",
               {{"calibrated", "Calibrated: holds the false-alarm rate"},
                {"published", "Published: the procedure of the paper"}});
  }
  if (uses.ring)
  {
    AddRingOptions();
  }
  AddNumber("opening", "Opening radius", "0",
            "Keep only the detections that are part of a solid square of twice this many pixels plus one a side. 0 "
            "keeps all.");
  AddReadingOptions();
  AddObjectOptions();
  AddMemoryLimit();
}

void DetectorApplication::AddPolarisationOptions()
{
  StartGroup("Two polarisations");
  AddChoices("combine", "Combination",
             "How to use a second polarisation: -in2, or else the second band of -in. The false-alarm rate is that of "
             "both together.",
             {{"none", "Use one"}, {"or", "A target may stand out in either"}, {"and", "It must stand out in both"}});
  AddImageInput("in2", "Second polarisation", "On the grid of the first.");
  MandatoryOff("in2");
}

void DetectorApplication::AddRingOptions()
{
  AddNumber("window", "Window", Text(Ring().window),
            "The outer side of the ring that gives a pixel its clutter level: an odd number of pixels from 3 to 1001.");
  AddNumber("guard", "Guard", "auto",
            "The inner side of the ring: an odd number of pixels, best as long as the longest target. With auto it is "
            "two fifths of the window.");
}

void DetectorApplication::AddObjectOptions()
{
  StartGroup("Objects");
  AddNumber("merge", "Merging gap", "10",
            "Detections with at most this many pixels between them form one object. With 0 they must touch.");
  AddNumber("minarea", "Smallest object", "1", "Objects of fewer detected pixels are dropped from the object layer.");
  AddNumber("maxarea", "Largest object", "none", "Objects of more detected pixels are dropped from the object layer.");
  AddNumber("maxobjects", "Most objects", "1000000",
            "A run that would write more objects than this to the layer stops, as soon as that is clear.");
  AddPixelSizeOption();
}

void DetectorApplication::Configure(CFARImageFilter& detector) const
{
  detector.SetPfa(GetReal("pfa", LowestPfa, HighestPfa));
  detector.SetEstimator(m_Uses.estimator ? GetChoice<Estimator>("estimator") : Estimator::Calibrated);
  detector.SetOpeningRadius(GetInteger("opening", 0, CFARImageFilter::MaximumOpeningRadius));
  if (!m_Uses.ring)
  {
    return;
  }
  Ring ring = Ring::ForWindow(GetInteger("window", 3, Ring::MaximumWindow));
  if (!IsAuto("guard"))
  {
    ring.guard = GetInteger("guard", 1, Ring::MaximumWindow);
  }
  ring.Check();
  detector.SetRing(ring);
}

ObjectRules DetectorApplication::GetObjectRules() const
{
  ObjectRules rules;
  rules.merge = GetInteger("merge", 0, Labeller::MaximumGap);
  const int minimumArea = GetInteger("minarea", 0, LargestInt);
  rules.minimumArea = minimumArea;
  if (!EQUAL(GetText("maxarea").c_str(), "none"))
  {
    rules.maximumArea = GetInteger("maxarea", std::max(minimumArea, 1), LargestInt);
  }
  const int mostObjects = GetInteger("maxobjects", 1, LargestInt);
  rules.mostObjects = Writes("outvec") ? mostObjects : rules.mostObjects;
  rules.pfa = GetReal("pfa", LowestPfa, HighestPfa);
  return rules;
}

} // namespace otb::sar
