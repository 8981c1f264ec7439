// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARError.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARChangeDetection : public Application
{
public:
  using Self = SARChangeDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARChangeDetection, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARChangeDetection";
    help.summary = "Finds what has appeared or vanished between two SAR images, at a chosen false-alarm rate.";
    help.description = "Subtracts the reference's intensity, times a gain, from the test image's, and flags the pixels "
                       "where the difference is too large for the clutter of a ring around them. It suits vehicles "
                       "under foliage, where the backscatter changes from pixel to pixel.\n\n"
                       "The calibrated estimator takes the level from the ring, and the shape of the law from all "
                       "clutter of the same texture. The published one takes both from the moments of the ring.\n\n"
                       "Images on one map grid are compared where they overlap.";
    help.limitations =
        "The images must be co-registered, and seen from the same direction. A change that is wider than the window "
        "becomes the local clutter, and is missed. Rare, very bright scatterers whose echo varies look like changes. "
        "Rates below 1e-7 are extrapolated. The published estimator does not hold the false-alarm rate.";
    help.references =
        "SARSimulation. Wang, Huang and Zhou, Analysis and application of clutter distribution modeling in UWB SAR "
        "difference change detection of target in foliage, Journal on Communications 33(2), 2012.";
    m_Options.Describe(help);

    m_Options.AddImageInput("in1", "Reference image",
                            "The earlier pass: amplitude, intensity, dB or complex, with any number of looks.");
    m_Options.AddImageInput("in2", "Test image", "The later pass, co-registered with the first.");
    AddDetectorOutputsAndRate(m_Options, m_Outputs, " Also change, which is appear or vanish.");
    m_Options.AddChoices("direction", "Direction", "Which changes are sought.",
                         {{"appear", "What is brighter in the test image"},
                          {"vanish", "What is darker in it"},
                          {"both", "Either, each at half the false-alarm rate"}});
    m_Options.AddNumber(
        "radius", "Smoothing radius", "0",
        Text("The difference is averaged over a square of twice this many pixels plus one a side, best the size "
             "of a target. From 0 to ",
             Difference::MaximumRadius, "."));
    m_Options.AddChoices(
        "law", "Clutter law", "The law of the difference where nothing has changed.",
        {{"gamma", "Gamma texture, as in forest"}, {"uniform", "A uniform scene"}, {"gaussian", "Gaussian"}});
    m_Options.AddNumber(
        "gain", "Gain", "auto",
        "The reference's intensity is multiplied by this. With auto it is the typical ratio of the test image's "
        "intensity to the reference's.");
    m_Outputs.AddRaster(
        "outdiff", "Difference",
        "The test intensity less the gain times the reference's, after smoothing. NaN where a pixel is left out.");
    AddDetectorOptions(m_Options);
    m_Options.SetExample({{"in1", "before.tif"},
                          {"in2", "after.tif"},
                          {"direction", "both"},
                          {"radius", "2"},
                          {"outvec", "changes.gpkg"}});
  }

  void Run() override
  {
    const auto filter = ChangeDetectionImageFilter::New();
    filter->SetDirection(m_Options.GetChoice<ChangeDirection>("direction"));
    filter->SetRadius(m_Options.GetInteger("radius", 0, Difference::MaximumRadius));
    filter->SetLaw(m_Options.GetChoice<DifferenceLaw>("law"));
    filter->SetGain(m_Options.GetOptionalReal("gain", 1e-30, 1e30));
    ConfigureDetector(m_Options, *filter);

    const InputScene scene = m_Inputs.ReadOverlap({"in1", "in2"});
    filter->SetPasses(scene.Image<FloatImage>(0), scene.Image<FloatImage>(1));

    OwnFields own;
    own.fields = {{"change", ObjectField::Type::Words}};
    own.values = [](const Blob& blob)
    { return std::vector<FieldValue>{blob.Attributes().Kind() == 0 ? "appear" : "vanish"}; };
    RunDetector(Context(), scene, *filter, own, {{"outdiff", filter->GetDifferenceOutput()}});
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARChangeDetection)
