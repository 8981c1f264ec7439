// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARAreaChangeImageFilter.h"
#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARError.h"
#include "otbSARMedianReferenceImageFilter.h"
#include "otbSARDifference.h"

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
    help.summary = "Finds the targets or the areas that have changed between SAR images, at a chosen false-alarm rate.";
    help.description =
        "The difference, which is the default, finds small targets such as vehicles under foliage. It subtracts the "
        "reference's intensity, times a gain, from the test image's, and flags the pixels "
        "where that is too large for the clutter of a ring around them. The calibrated estimator takes the level from "
        "the ring, and the shape of the law from all "
        "clutter of the same texture. The published one takes both from the moments of the ring.\n\n"
        "The ratio finds areas, such as floods and fields. The rate governs its seeds, which grow to the outline of "
        "each change.\n\n"
        "Images on one map grid are compared where they overlap. With -register, any others are aligned first.";
    help.limitations = "The images must be seen from the same direction. The difference misses a change that is wider "
                       "than the window, and the ratio one that is only a few pixels wide. "
                       "Rates below 1e-7 are extrapolated. The published estimator does not hold the false-alarm rate.";
    help.references =
        "SARSimulation. Wang, Huang and Zhou, Analysis and application of clutter distribution modeling in UWB SAR "
        "difference change detection of target in foliage, Journal on Communications 33(2), 2012.";
    m_Options.Describe(help);

    m_Options.AddImageInput("in1", "Reference image",
                            "The earlier pass: amplitude, intensity, dB or complex, with any number of looks.");
    m_Options.AddImageInput("in2", "Test image", "The later pass.");
    AddDetectorOutputsAndRate(m_Options, m_Outputs,
                              " Also change, which is appear or vanish. With the ratio, objects are outlines, and have "
                              "area and change_db too.",
                              CFARImageFilter::DefaultPfa,
                              Text(" Unset or auto, it is ", CFARImageFilter::DefaultPfa, ", or ",
                                   AreaChangeImageFilter::DefaultSeedPfa, " for the seeds of the ratio."));
    m_Options.AddChoices("statistic", "Statistic", "What is sought.",
                         {{"difference", "Difference: small targets, such as vehicles"},
                          {"ratio", "Ratio: areas, such as floods and fields"}});
    m_Options.AddFlag("register", "Register",
                      "Put the other images on the grid of the reference: by their georeferencing, and then by the "
                      "shifts that their details show, up to 48 pixels.");
    m_Options.AddOptional(Wrapper::ParameterType_InputImageList, "inrefs", "Further references",
                          "More passes without the change. The reference is then the median of all, which leaves out "
                          "what only a few of them show.");
    m_Options.AddChoices("direction", "Direction", "Which changes are sought.",
                         {{"appear", "What is brighter in the test image"},
                          {"vanish", "What is darker in it"},
                          {"both", "Either, each at half the false-alarm rate"}});
    m_Options.AddNumber("minchange", "Smallest change", "auto",
                        "For the ratio: the smallest change that counts, in dB. With auto it follows from the changes "
                        "in the scene, and is at least 3.");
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
    m_Outputs.AddRaster("outdiff", "Difference",
                        "The test intensity less the gain times the reference's, after smoothing; with the ratio, the "
                        "change in dB. NaN where a pixel is left out.");
    AddDetectorOptions(m_Options, RingOptions::Included, ObjectKind::TargetsOrAreas);
    m_Options.SetExample({{"in1", "before.tif"},
                          {"in2", "after.tif"},
                          {"direction", "both"},
                          {"radius", "2"},
                          {"outvec", "changes.gpkg"}});
  }

  PassesFilter::Pointer MakeDifference()
  {
    const auto filter = ChangeDetectionImageFilter::New();
    filter->SetRadius(m_Options.GetInteger("radius", 0, Difference::MaximumRadius));
    filter->SetLaw(m_Options.GetChoice<DifferenceLaw>("law"));
    ConfigureDetector(m_Options, *filter);
    return filter.GetPointer();
  }

  PassesFilter::Pointer MakeRatio()
  {
    if (m_Options.GetString("estimator") != "calibrated" || m_Options.GetString("law") != "gamma")
    {
      throw Error("-estimator and -law are for the difference. Leave them out with -statistic ratio.");
    }
    for (const char* key : {"pfa", "merge"})
    {
      // QGIS passes every default on as if the user had set it.
      if (!m_Options.IsLeftOpen(key) && !m_Options.IsChanged(key))
      {
        m_Log.Warn(Text("-", key, " is set to ", m_Options.GetString(key),
                        ", which is the default of the difference. For that of the ratio, set it to auto."));
      }
    }
    const auto filter = AreaChangeImageFilter::New();
    filter->SetSmallestChange(m_Options.GetOptionalReal("minchange", 0, 100));
    ConfigureDecision(m_Options, *filter);
    return filter.GetPointer();
  }

  static OwnFields FieldsOf(bool areAreas)
  {
    OwnFields own;
    own.fields = {{"change", ObjectField::Type::Words}};
    if (areAreas)
    {
      own.fields.push_back({"change_db", ObjectField::Type::Real, 2});
      own.geometry = Geometry::Outline;
    }
    own.values = [count = own.fields.size()](const Blob& blob)
    {
      std::vector<FieldValue> values{blob.Attributes().Kind() == 0 ? "appear" : "vanish",
                                     blob.Attributes().Sum(0) / static_cast<double>(blob.Area())};
      values.resize(count);
      return values;
    };
    return own;
  }

  void Run() override
  {
    const bool seeksAreas = m_Options.GetString("statistic") == "ratio";
    const bool registers = m_Options.GetFlag("register");
    const PassesFilter::Pointer filter = seeksAreas ? MakeRatio() : MakeDifference();
    filter->SetDirection(m_Options.GetChoice<ChangeDirection>("direction"));
    filter->SetGain(m_Options.GetOptionalReal("gain", 1e-30, 1e30));
    filter->SetResampled(registers);

    const InputScene scene = m_Inputs.ReadPasses("in1", "inrefs", "in2", registers);
    std::vector<const FloatImage*> references;
    while (references.size() + 1 < scene.Images().size())
    {
      references.push_back(scene.Image<FloatImage>(references.size()));
    }
    const auto median = MedianReferenceImageFilter::New();
    if (references.size() > 1)
    {
      median->SetPasses(references, registers);
      EstimateStatistics(Context().log, *median);
    }
    filter->SetPasses(references.size() > 1 ? median->GetReferenceOutput() : references[0],
                      scene.Image<FloatImage>(references.size()));
    RunDetector(Context(), scene, *filter, FieldsOf(seeksAreas), {{"outdiff", filter->GetDifferenceOutput()}});
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARChangeDetection)
