// SPDX-License-Identifier: Apache-2.0
#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARDetectorApplication.h"
#include "otbSARError.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARChangeDetection : public DetectorApplication
{
public:
  using Self = SARChangeDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARChangeDetection, DetectorApplication);

private:
  void DoInit() override
  {
    Describe(
        {"SARChangeDetection",
         "Finds what has appeared or vanished between two SAR images, at a chosen false-alarm rate.",
         "Subtracts the reference's intensity, times a gain, from the test image's, and flags the pixels where the "
         "difference is too large for the clutter of a ring around them. It suits vehicles under foliage, where the "
         "backscatter changes from pixel to pixel.\n\n"
         "The calibrated estimator takes the level from the ring, and the shape of the law from all clutter of the "
         "same "
         "texture. The published one takes both from the moments of the ring.\n\n"
         "Images on one map grid are compared where they overlap.",
         "The images must be co-registered, and seen from the same direction. A change that is wider than the window "
         "becomes the local clutter, and is missed. Rare, very bright scatterers whose echo varies look like changes. "
         "Rates "
         "below 1e-7 are extrapolated. The published estimator does not hold the false-alarm rate.",
         "SARSimulation. Wang, Huang and Zhou, Analysis and application of clutter distribution modeling in UWB SAR "
         "difference change detection of target in foliage, Journal on Communications 33(2), 2012."});
    AddImageInput("in1", "Reference image",
                  "The earlier pass: amplitude, intensity, dB or complex, with any number of looks.");
    AddImageInput("in2", "Test image", "The later pass, co-registered with the first.");
    AddOutputsAndRate(" Also change, which is appear or vanish.");
    AddChoices("direction", "Direction", "Which changes are sought.",
               {{"appear", "What is brighter in the test image"},
                {"vanish", "What is darker in it"},
                {"both", "Either, each at half the false-alarm rate"}});
    AddNumber("radius", "Smoothing radius", "0",
              Text("The difference is averaged over a square of twice this many pixels plus one a side, best the size "
                   "of a target. From 0 to ",
                   Difference::MaximumRadius, "."));
    AddChoices("law", "Clutter law", "The law of the difference where nothing has changed.",
               {{"gamma", "Gamma texture, as in forest"}, {"uniform", "A uniform scene"}, {"gaussian", "Gaussian"}});
    AddNumber("gain", "Gain", "auto",
              "The reference's intensity is multiplied by this. With auto it is the typical ratio of the test image's "
              "intensity to the reference's.");
    AddRasterOutput(
        "outdiff", "Difference",
        "The test intensity less the gain times the reference's, after smoothing. NaN where a pixel is left out.",
        Wrapper::ImagePixelType_float);
    AddCommonOptions();
    SetExample({{"in1", "before.tif"},
                {"in2", "after.tif"},
                {"direction", "both"},
                {"radius", "2"},
                {"outvec", "changes.gpkg"}});
  }

  void Process() override
  {
    const auto filter = ChangeDetectionImageFilter::New();
    filter->SetDirection(GetChoice<ChangeDirection>("direction"));
    filter->SetRadius(GetInteger("radius", 0, Difference::MaximumRadius));
    filter->SetLaw(GetChoice<DifferenceLaw>("law"));
    filter->SetGain(GetOptionalReal("gain", 1e-30, 1e30));
    const std::vector<FloatImage*> passes = ReadOverlap({"in1", "in2"});
    filter->SetPasses(passes[0], passes[1]);
    const auto change = [](const Blob& blob)
    { return std::vector<FieldValue>{blob.Attributes().Kind() == 0 ? "appear" : "vanish"}; };
    RunDetector(*filter, {{{"change", ObjectField::Type::Words}}, change},
                {{"outdiff", filter->GetDifferenceOutput()}});
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARChangeDetection)
