// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARFilterRun.h"
#include "otbSARInputOptions.h"
#include "otbSARProductGeometry.h"
#include "otbSARResolvabilityCurve.h"
#include "otbSARResolvabilityImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARResolvability : public Application
{
public:
  using Self = SARResolvability;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARResolvability, Application);

private:
  using Filter = ResolvabilityImageFilter;

  void DoInit() override
  {
    Help help;
    help.name = "SARResolvability";
    help.summary =
        "Rates the resolving power of a SAR system or image: the probability that two scatterers are told apart.";
    help.description =
        "Two scatterers are resolved when the dip between them is at most k times the intensity at each. In speckle "
        "their amplitudes and phases are random, so that is a matter of chance, which grows with their distance.\n\n"
        "Without -in, it gives that probability against distance for a bandwidth, a correlation and looks. It also "
        "answers at which distance -probability is reached, and which bandwidth reaches it at -distance.\n\n"
        "With -in, it estimates the correlation and the looks around each pixel, and maps the probability and the "
        "distance, in range (band 1) and in azimuth (band 2).";
    help.limitations = "The model assumes a Gaussian response without sidelobes, developed speckle, and equal mean "
                       "power in both scatterers. The correlation is taken as the same at every distance. In a "
                       "detected image, texture is taken for fewer looks.";
    help.references = "Wang and Chen, A precise method for calculating the resolution of SAR distribution targets, "
                      "Journal of Electronics and Information Technology 40(12), 2018.";
    m_Options.Describe(help);

    m_Options.AddNumber(
        "bandwidth", "Bandwidth", "auto",
        "In range, of one look, in hertz. With auto it comes from -resolution, or from the metadata of -in.");
    m_Options.AddNumber("resolution", "Resolution", "auto", "The 3 dB resolution in metres, in place of -bandwidth.");
    m_Options.AddNumber("k", "Dip ratio", "0.5", "Between 0 and 1. Lower asks for a deeper dip.");
    m_Options.AddNumber("rho", "Correlation", "0", "Of the two echoes, from 0 to 1. An image gives its own.");
    m_Options.AddNumber("looks", "Looks", "1",
                        "The equivalent number of looks (ENL), from 1 to 100. An image gives its own.");
    m_Options.AddNumber(
        "distance", "Distance", "auto",
        "Between the scatterers, in metres, for the answers and the map. With auto, an image takes its pixel spacing.");
    m_Options.AddNumber("probability", "Probability", "0.9", "The one to reach, from 0.001 to 0.999.");
    m_Options.AddChoices("dip", "Place of the dip", "For the answers and the maps. The curve has all three.",
                         {{"exact", "The true minimum"},
                          {"midpoint", "Midway between the scatterers"},
                          {"fast", "The paper's estimate of the minimum"}});
    m_Outputs.AddText("outcsv", "Curve", "CSV with the columns distance_m, p_midpoint, p_exact and p_fast.");
    m_Outputs.AddText("outplot", "Plot", "The same as SVG.");
    m_Options.StartGroup("Curve");
    m_Options.AddNumber("dmin", "First distance", "0", "Of the curve, in metres.");
    m_Options.AddNumber("dmax", "Last distance", "auto", "In metres. With auto it is three times the resolution.");
    m_Options.AddNumber("dstep", "Step", "auto", "In metres. With auto the curve has 201 points.");
    m_Options.StartGroup("Answers");
    m_Outputs.AddAnswer("atdistance", "Probability at the distance", "The probability at -distance.");
    m_Outputs.AddAnswer("needdistance", "Distance needed", "The distance at which -probability is reached, in metres.");
    m_Outputs.AddAnswer("needbandwidth", "Bandwidth needed",
                        "The bandwidth that reaches -probability at -distance, in hertz.");
    AddImageOptions();
    m_Options.SetExample({{"bandwidth", "150e6"},
                          {"k", "0.8"},
                          {"rho", "0.5"},
                          {"distance", "1.5"},
                          {"outcsv", "curve.csv"},
                          {"outplot", "curve.svg"}});
  }

  void AddImageOptions()
  {
    m_Options.StartGroup("Image");
    m_Options.AddImageInput("in", "SAR image", "Complex or detected, not despeckled, and best not resampled.")
        .SetMandatory(false);
    m_Outputs.AddRaster("out", "Probability map", "At -distance, in range and in azimuth.");
    m_Outputs.AddRaster("outdistance", "Distance map",
                        "In metres, at which -probability is reached, in range and in azimuth.");
    m_Outputs.AddRaster("outrho", "Correlation map",
                        "Of neighbouring pixels' complex amplitudes, in range and in azimuth.");
    m_Outputs.AddRaster("outlooks", "Looks map", "The equivalent number of looks.");
    m_Options.AddNumber("azresolution", "Azimuth resolution", "auto",
                        "Of the image, at 3 dB, in metres. With auto it comes from the metadata.");
    AddAzimuthOption(m_Options);
    m_Options.AddNumber(
        "radius", "Window radius", "2",
        Text("The speckle is measured in cells of 32 x 32 pixels, on a square of twice this many cells plus one "
             "a side. Up to ",
             Filter::MaximumRadius, "."));
    AddMaskOptions(m_Options);
    AddReadingOptions(m_Options);
    m_Options.AddMemoryLimit();
  }

  std::optional<double> GetResolution() const
  {
    const std::optional<double> bandwidth = m_Options.GetOptionalReal("bandwidth", 1e3, 1e13);
    if (bandwidth && !m_Options.IsAuto("resolution"))
    {
      throw Error("-bandwidth and -resolution say the same. Give one of them.");
    }
    return bandwidth ? ResolutionOf(*bandwidth) : m_Options.GetOptionalReal("resolution", 1e-5, 1e5);
  }

  void RefuseAny(const std::vector<std::string>& outputs, const std::vector<std::string>& numbers,
                 const char* reason) const
  {
    const auto output =
        std::find_if(outputs.begin(), outputs.end(), [&](const std::string& key) { return m_Options.IsGiven(key); });
    const auto number =
        std::find_if(numbers.begin(), numbers.end(), [&](const std::string& key) { return m_Options.IsChanged(key); });
    if (output != outputs.end() || number != numbers.end())
    {
      throw Error("-", output != outputs.end() ? *output : *number, reason);
    }
  }

  void RateSystem(double k, double probability)
  {
    RefuseAny({"out", "outdistance", "outrho", "outlooks", "mask"}, {"azresolution", "radius", "channel", "nodata"},
              " needs an image. Give -in, or leave it out.");
    const std::optional<double> resolution = GetResolution();
    const std::optional<double> distance = m_Options.GetOptionalReal("distance", 1e-6, 1e6);
    if (!resolution && (!distance || m_Outputs.WritesFiles()))
    {
      throw Error("The system is not described. Give -bandwidth in hertz, or -resolution in metres.");
    }
    const double rho = m_Options.GetReal("rho", 0, 1);
    const double looks = m_Options.GetReal("looks", 1, PairLaw::MaximumLooks);
    const PairLaw law(rho, looks);
    const auto rule = m_Options.GetChoice<DipRule>("dip");
    if (m_Outputs.WritesFiles())
    {
      const double first = m_Options.GetReal("dmin", 0, 1e6);
      const double last = m_Options.GetOptionalReal("dmax", 0, 1e6).value_or(3 * *resolution);
      const ResolvabilityCurve curve(
          law, k, *resolution, first, last,
          m_Options.GetOptionalReal("dstep", 1e-9, 1e6).value_or(std::max((last - first) / 200, 1e-9)),
          ThreadsOf(*Filter::New()));
      OutputFiles files(Context(), /*inputFiles=*/{});
      files.WriteText("outcsv", [&] { return curve.ToCsv(); });
      files.WriteText("outplot",
                      [&]
                      {
                        return curve.ToSvg(Text(ResolutionOf(*resolution) / 1e6, " MHz, k ", k, ", correlation ", rho,
                                                ", looks ", looks));
                      });
      files.Commit();
    }

    const double separation = SeparationFor(law, rule, k, probability);
    const auto answer = [&](const char* key, double value, const std::string& before, const char* after)
    {
      m_Outputs.SetAnswer(key, value);
      m_Log.Note(Text(before, value, after));
    };
    if (resolution)
    {
      answer("needdistance", separation * *resolution, Text("A probability of ", probability, " is reached at "),
             " m.");
    }
    if (resolution && distance)
    {
      answer("atdistance", ResolvedShare(law, rule, k, *distance / *resolution),
             Text("At ", *distance, " m the probability is "), ".");
    }
    if (distance)
    {
      answer("needbandwidth", ResolutionOf(*distance / separation),
             Text("A probability of ", probability, " at ", *distance, " m takes a bandwidth of "), " Hz.");
    }
  }

  void RateImage(double k, double probability)
  {
    RefuseAny({"outcsv", "outplot"}, {"rho", "looks", "dmin", "dmax", "dstep"},
              " is for a system without an image. Leave out either it or -in.");
    const InputImage input = m_Inputs.Open("in");
    InputScene scene(m_Options, m_Log, input, input.Whole());
    const Filter::Pointer filter = Filter::New();
    if (input.radiometry.format.scale == PixelScale::Complex)
    {
      filter->SetInput(scene.Add<ComplexImage>(input, input.Whole(), UserMask::Applied));
    }
    else
    {
      filter->SetInput(scene.Add<FloatImage>(input, input.Whole(), UserMask::Applied));
    }
    const Axis azimuth = GetAzimuth(m_Options, scene.Ground(), m_Log);
    ProductGeometry product(scene.Ground(), azimuth, input.product.get());
    if (const ImagingRecord& record = input.description.imaging;
        record.resolutions[0] && record.FitsAxes(scene.Ground()))
    {
      product.resolutions = record.resolutions;
    }
    const auto choose = [](std::optional<double> given, std::optional<double> found, const char* what)
    {
      if (!given && !found)
      {
        throw Error("The image's metadata do not give its ", what, ".");
      }
      return given ? *given : *found;
    };
    Filter::Settings settings;
    settings.resolutions[0] = choose(GetResolution(), product.resolutions[0],
                                     "range bandwidth. Give -bandwidth in hertz, or -resolution in metres");
    settings.resolutions[1] = choose(m_Options.GetOptionalReal("azresolution", 1e-5, 1e5), product.resolutions[1],
                                     "azimuth bandwidth. Give -azresolution in metres");
    settings.probability = probability;
    settings.k = k;
    settings.rule = m_Options.GetChoice<DipRule>("dip");
    settings.azimuth = azimuth;
    settings.radius = m_Options.GetInteger("radius", 0, Filter::MaximumRadius);
    for (const int axis : {0, 1})
    {
      settings.distances[axis] = choose(m_Options.GetOptionalReal("distance", 1e-6, 1e6), product.spacings[axis],
                                        "pixel spacing. Give -distance in metres");
    }
    m_Log.Note(Text("The resolution is ", settings.resolutions[0], " m in range and ", settings.resolutions[1],
                    " m in azimuth."));
    filter->SetSettings(settings);
    RunFilter(Context(), scene, *filter,
              {RasterOutput::WithBands("out", filter->GetProbabilityOutput(), 2),
               RasterOutput::WithBands("outdistance", filter->GetDistanceOutput(), 2),
               RasterOutput::WithBands("outrho", filter->GetCorrelationOutput(), 2),
               {"outlooks", filter->GetLooksOutput()}},
              "Mapping");
  }

  void Run() override
  {
    const double k = m_Options.GetReal("k", 0.001, 0.999);
    const double probability = m_Options.GetReal("probability", 0.001, 0.999);
    if (m_Options.IsGiven("in"))
    {
      RateImage(k, probability);
    }
    else
    {
      RateSystem(k, probability);
    }
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARResolvability)
