// SPDX-License-Identifier: Apache-2.0
#include "otbSARAlongTrackGeometry.h"
#include "otbSARChannelOptions.h"
#include "otbSARDetectorApplication.h"
#include "otbSARIMPDetectionImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARIMPDetection : public WithChannels<DetectorApplication>
{
public:
  using Self = SARIMPDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARIMPDetection, DetectorApplication);

private:
  using Filter = IMPDetectionImageFilter;

  void DoInit() override
  {
    Describe({"SARIMPDetection", "Finds slow movers in a dual-channel SAR image, at a chosen false-alarm rate.",
              "Balances the channels, computes the IMP metric (see SARIMPMetric) or one of its two rivals, and flags "
              "the pixels where it is too high for the clutter of a ring around them.\n\n"
              "The calibrated estimator takes the level from the ring, and the shape of the law from all clutter of "
              "the same texture. The published one takes both from the ring.\n\n"
              "Objects carry their interferometric phase. Given the wavelength, the baseline and the platform's speed "
              "they carry their radial velocity; given the slant range too, the shift to their true position.",
              "No real along-track pair has been tried. The channels must be co-registered. Movers that the "
              "processing has defocused, or whose phase is near a whole turn, are missed. Rates below 1e-7 are "
              "extrapolated. The published estimator does not hold the false-alarm rate.",
              Text("SARIMPMetric, SARSimulation. ", Paper)});
    AddChannels();
    AddOutputsAndRate(" Also phase and phase_raw in radians, with and without the clutter under the mover taken out; "
                      "and, given the geometry, velocity, v_interval and az_shift.");
    AddChoices("law", "Clutter law", "The texture that the clutter may have.",
               {{"s0", "S0: inverse Gamma texture, for most land"},
                {"chi2", "Chi-square: no texture"},
                {"s", "S: generalised inverse Gaussian texture, which includes the others"}});
    AddChoices("statistic", "Statistic", "What is tested.",
               {{"imp", "The IMP metric"},
                {"dpca", "DPCA: the power of the difference of the channels"},
                {"magphase", "Magnitude and phase, by their joint law"}});
    AddInterferogramOptions();
    AddNumber("censor", "Censored share", Text(Filter::DefaultCensoredShare),
              "This share of the scene, with the highest statistic, is kept out of the rings, so that movers in a "
              "convoy do not hide each other. From 0 to 0.25.");
    StartGroup("Geometry");
    AddNumber("wavelength", "Wavelength", "none", "In metres.");
    AddNumber("baseline", "Effective baseline", "none",
              "Along the track between the two-way phase centres, in metres: half the distance between the antennas if "
              "only one of them transmits.");
    AddNumber("speed", "Platform speed", "none", "In metres a second.");
    AddNumber("range", "Slant range", "none", "To the scene, in metres.");
    AddCommonOptions();
    SetExample({{"in1", "fore.tif"},
                {"in2", "aft.tif"},
                {"pfa", "1e-6"},
                {"wavelength", "0.03"},
                {"baseline", "0.2"},
                {"speed", "120"},
                {"outvec", "movers.gpkg"}});
  }

  OwnFields MotionFields() const
  {
    const auto wavelength = GetOptionalReal("wavelength", 1e-4, 100);
    const auto baseline = GetOptionalReal("baseline", 1e-4, 1e5);
    const auto speed = GetOptionalReal("speed", 1e-2, 1e5);
    const auto range = GetOptionalReal("range", 1, 1e8);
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

  void Process() override
  {
    const Filter::Pointer filter = Filter::New();
    filter->SetLaw(GetChoice<IMPLaw>("law"));
    filter->SetStatistic(GetChoice<MoverStatistic>("statistic"));
    filter->SetCensoredShare(GetReal("censor", 0, Filter::MaximumCensoredShare));
    const OwnFields fields = MotionFields();
    ConnectChannels(*filter);
    RunDetector(*filter, fields);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARIMPDetection)
