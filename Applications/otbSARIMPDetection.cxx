// SPDX-License-Identifier: Apache-2.0
#include "otbSARAlongTrackGeometry.h"
#include "otbSARApplication.h"
#include "otbSARChannelOptions.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARIMPDetectionImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARIMPDetection : public Application
{
public:
  using Self = SARIMPDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARIMPDetection, Application);

private:
  using Filter = IMPDetectionImageFilter;

  void DoInit() override
  {
    Help help;
    help.name = "SARIMPDetection";
    help.summary =
        "GMTI: finds slow movers in an along-track interferometric (ATI) pair, at a chosen false-alarm rate.";
    help.description =
        "Balances the channels, computes the IMP metric (see SARIMPMetric) or one of its two rivals, and flags the "
        "pixels where it is too high for the clutter of a ring around them.\n\n"
        "The calibrated estimator takes the level from the ring, and the shape of the law from all clutter of the same "
        "texture. The published one takes both from the ring.\n\n"
        "Objects carry their interferometric phase. Given the wavelength, the baseline and the platform's speed they "
        "carry their radial velocity; given the slant range too, the shift to their true position. A pair from "
        "SARBackProjection tells all four.";
    help.limitations = "No real along-track pair has been tried. The channels must be co-registered. Movers that the "
                       "processing has defocused, or whose phase is near a whole turn, are missed. Rates below 1e-7 "
                       "are extrapolated. The published estimator does not hold the false-alarm rate.";
    help.references = Text("SARBackProjection, SARIMPMetric, SARSimulation. ", IMPPaper);
    m_Options.Describe(help);

    AddChannelInputs(m_Options);
    AddDetectorOutputsAndRate(
        m_Options, m_Outputs,
        " Also phase and phase_raw in radians, with and without the clutter under the mover taken out; "
        "and, given the geometry, velocity, v_interval and az_shift.");
    m_Options.AddChoices("law", "Clutter law", "The texture that the clutter may have.",
                         {{"s0", "S0: inverse Gamma texture, for most land"},
                          {"chi2", "Chi-square: no texture"},
                          {"s", "S: generalised inverse Gaussian texture, which includes the others"}});
    m_Options.AddChoices("statistic", "Statistic", "What is tested.",
                         {{"imp", "The IMP metric"},
                          {"dpca", "DPCA: the power of the difference of the channels"},
                          {"magphase", "Magnitude and phase, by their joint law"}});
    AddInterferogramOptions(m_Options);
    m_Options.AddNumber(
        "censor", "Censored share", Text(Filter::DefaultCensoredShare),
        "This share of the scene, with the highest statistic, is kept out of the rings, so that movers in a "
        "convoy do not hide each other. From 0 to 0.25.");
    m_Options.StartGroup("Geometry");
    m_Options.AddNumber("wavelength", "Wavelength", "none", "In metres.");
    m_Options.AddNumber(
        "baseline", "Effective baseline", "none",
        "Along the track between the two-way phase centres, in metres: half the distance between the antennas if "
        "only one of them transmits.");
    m_Options.AddNumber("speed", "Platform speed", "none", "In metres a second.");
    m_Options.AddNumber("range", "Slant range", "none", "To the scene, in metres.");
    AddDetectorOptions(m_Options);
    m_Options.SetExample({{"in1", "fore.tif"},
                          {"in2", "aft.tif"},
                          {"pfa", "1e-6"},
                          {"wavelength", "0.03"},
                          {"baseline", "0.2"},
                          {"speed", "120"},
                          {"outvec", "movers.gpkg"}});
  }

  /** Between the images of a pair from SARBackProjection. It is negative if the first is the aft one. */
  static std::optional<double> RecordedBaseline(const ImagingRecord& fore, const ImagingRecord& aft)
  {
    // Two polarisations, or two collections, have none.
    constexpr double shortest = 1e-3;
    if (!fore.alongTrack || !aft.alongTrack || fore.times != aft.times ||
        std::abs(*fore.alongTrack - *aft.alongTrack) < shortest)
    {
      return std::nullopt;
    }
    return *fore.alongTrack - *aft.alongTrack;
  }

  OwnFields MotionFields(const InputScene& scene)
  {
    const std::optional<double> recorded =
        RecordedBaseline(scene.Input(0).description.imaging, scene.Input(1).description.imaging);
    const ImagingRecord record = recorded ? scene.Input(0).description.imaging : ImagingRecord();
    const auto givenOr = [this](const char* key, double lowest, double highest, std::optional<double> found)
    {
      const std::optional<double> given = m_Options.GetOptionalReal(key, lowest, highest);
      if (!given && found)
      {
        m_Log.Note(Text("The images give -", key, " ", *found, "."));
      }
      return given ? given : found;
    };
    const auto wavelength = givenOr("wavelength", 1e-4, 100, record.wavelength);
    const auto baseline = givenOr("baseline", 1e-4, 1e5, recorded);
    const auto speed = givenOr("speed", 1e-2, 1e5, record.platformSpeed);
    const auto range = givenOr("range", 1, 1e8, record.slantRange);
    std::optional<AlongTrackGeometry> geometry;
    if (wavelength && baseline && speed)
    {
      geometry = {*wavelength, *baseline, *speed};
    }
    else if (wavelength || baseline || speed || range)
    {
      throw Error(
          "A velocity needs all of -wavelength, -baseline and -speed. Give the three, or none of them and no -range.");
    }
    OwnFields own;
    for (const char* name : {"phase", "phase_raw", "velocity", "v_interval", "az_shift"})
    {
      own.fields.push_back({name, ObjectField::Type::Real, 4});
    }
    own.fields.resize(range ? 5 : (geometry ? 4 : 2));
    own.values = [=](const Blob& blob)
    {
      const double phase = Filter::MoverPhase(blob.Attributes());
      std::vector<FieldValue> values{phase, Filter::MeasuredPhase(blob.Attributes())};
      if (geometry)
      {
        values.insert(values.end(), {geometry->RadialVelocity(phase), geometry->AmbiguityInterval(),
                                     geometry->AzimuthShift(phase, range.value_or(0))});
      }
      return values;
    };
    return own;
  }

  void Run() override
  {
    const Filter::Pointer filter = Filter::New();
    filter->SetLaw(m_Options.GetChoice<IMPLaw>("law"));
    filter->SetStatistic(m_Options.GetChoice<MoverStatistic>("statistic"));
    filter->SetCensoredShare(m_Options.GetReal("censor", 0, Filter::MaximumCensoredShare));
    ConfigureInterferogram(m_Options, *filter);
    ConfigureDetector(m_Options, *filter);

    const InputScene scene = m_Inputs.ReadComplex({"in1", "in2"});
    filter->SetChannels(scene.Image<ComplexImage>(0), scene.Image<ComplexImage>(1));
    RunDetector(Context(), scene, *filter, MotionFields(scene));
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARIMPDetection)
