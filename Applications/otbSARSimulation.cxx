// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARSceneImageSource.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARSimulation : public Application
{
public:
  using Self = SARSimulation;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(SARSimulation, Application);

private:
  void DoInit() override
  {
    SetName("SARSimulation");
    SetDescription("Simulates a SAR amplitude image with known clutter and known targets.");
    SetDocLongDescription(
        "Makes a georeferenced scene of any size, to try a detector or to measure it. The clutter has a mean intensity "
        "of 1 before the ramp and the edge. Targets are steady echoes, added to the clutter at a random phase; they "
        "lie "
        "at random places and headings, and never touch. The same options and seed give the same pixels.");
    SetDocLimitations("Speckle is independent from pixel to pixel, and targets have no sidelobes.");
    SetDocAuthors("The SARDetection project");
    SetDocSeeAlso("SARGMMDetection");
    AddDocTag("SAR Detection");
    AddDocTag(Wrapper::Tags::SAR);

    AddRasterOutput("out", "Scene", "The amplitudes, on a north-up UTM grid.", Wrapper::ImagePixelType_float);
    AddObjectOutput("outtruth", "Truth",
                    "The targets, with the fields of a detector's objects and scr_db in place of score and peak.");
    AddNumber("width", "Width", "1024", "In pixels.");
    AddNumber("height", "Height", "1024", "In pixels.");
    AddNumber("seed", "Seed", "1", "Another whole number gives another scene.");

    AddChoices("law", "Clutter law", "The law of the amplitudes.",
               {{"rayleigh", "Speckle alone: Rayleigh, or multi-look with -looks"},
                {"k", "K: speckle times a Gamma texture"},
                {"weibull", "Weibull"},
                {"lognormal", "Log-normal"}});
    AddNumber("looks", "Looks", "1", "Of the speckle, for the laws rayleigh and k. It may be fractional.");
    AddNumber("order", "Order of K", "4", "The shape of the Gamma texture. Lower is spikier.");
    AddNumber("texturesize", "Texture size", "1",
              "The texture of K is constant on squares of this many pixels a side.");
    AddNumber("shape", "Weibull shape", "1.5", "Of the amplitude. 2 is Rayleigh, and lower is spikier.");
    AddNumber("sigma", "Log-normal spread", "0.5", "The standard deviation of the natural logarithm of the amplitude.");
    AddNumber("ramp", "Ramp", "0", "The clutter rises by this many dB from the first column to the last.");
    AddNumber("edge", "Edge", "0", "The clutter is this many dB brighter on one side of a line through the centre.");
    AddNumber("edgeangle", "Side of the edge", "90", "Where that side lies, in degrees clockwise from the top.");

    AddNumber("targets", "Targets", "0", "How many there are.");
    AddNumber("scr", "Signal-to-clutter ratio", "20",
              "A target's intensity over the mean of the clutter under it, in dB.");
    AddNumber("targetlength", "Target length", "1", "In pixels.");
    AddNumber("targetwidth", "Target width", "1", "In pixels.");

    AddNumber("lon", "Longitude", "3", "Of the centre, in degrees.");
    AddNumber("lat", "Latitude", "54", "Of the centre, in degrees.");
    AddNumber("pixelsize", "Pixel size", "10", "In metres.");
    AddMemoryLimit();

    SetDocExampleParameterValue("law", "k");
    SetDocExampleParameterValue("looks", "4.4");
    SetDocExampleParameterValue("targets", "12");
    SetDocExampleParameterValue("out", "scene.tif");
    SetDocExampleParameterValue("outtruth", "truth.gpkg");
  }

  void ReadLaw(SceneSettings& settings) const
  {
    const std::string law = GetParameterString("law");
    const auto onlyFor = [&](const char* key, bool applies, double lowest, double highest)
    {
      if (!applies && IsChanged(key))
      {
        throw Error("-", key, " means nothing for -law ", law, ". Leave it out, or choose its law.");
      }
      return GetReal(key, lowest, highest);
    };
    settings.looks = onlyFor("looks", law == "rayleigh" || law == "k", 1, 1000);
    onlyFor("texturesize", law == "k", 1, 10000);
    settings.textureSize = GetInteger("texturesize", 1, 10000);
    const std::map<std::string, std::pair<ClutterLaw, double>> laws{
        {"rayleigh", {ClutterLaw::Speckle, 1}},
        {"k", {ClutterLaw::K, onlyFor("order", law == "k", 0.1, 1000)}},
        {"weibull", {ClutterLaw::Weibull, onlyFor("shape", law == "weibull", 0.3, 20)}},
        {"lognormal", {ClutterLaw::LogNormal, onlyFor("sigma", law == "lognormal", 0.01, 3)}}};
    std::tie(settings.law, settings.shape) = laws.at(law);
  }

  SceneSettings GetSettings() const
  {
    SceneSettings settings;
    settings.width = GetInteger("width", 1, 1000000);
    settings.height = GetInteger("height", 1, 1000000);
    settings.seed = GetInteger("seed", 0, std::numeric_limits<int>::max());
    ReadLaw(settings);
    settings.ramp = GetReal("ramp", -100, 100);
    settings.edge = GetReal("edge", -100, 100);
    settings.edgeAngle = GetReal("edgeangle", -360, 360);
    settings.targets = GetInteger("targets", 0, 10000000);
    settings.targetContrast = GetReal("scr", -100, 100);
    settings.targetLength = GetReal("targetlength", 1, 1000);
    settings.targetWidth = GetReal("targetwidth", 1, 1000);
    return settings;
  }

  static void WriteTruth(const SceneSettings& settings, ObjectWriter& truth, Progress& progress)
  {
    const SceneModel model(settings);
    for (Index target = 0; target < settings.targets; ++target)
    {
      std::optional<Blob> blob;
      for (const auto& [x, y] : model.TargetPixels(target))
      {
        const sar::Run run{y, x, x};
        blob ? blob->Add(run) : void(blob.emplace(run));
      }
      truth.Write(*blob, {settings.targetContrast});
      progress.Advance(static_cast<double>(target) / static_cast<double>(settings.targets));
    }
    truth.Close();
    progress.Finish();
  }

  void Run() override
  {
    const SceneSettings settings = GetSettings();
    m_Source = SceneImageSource::New();
    m_Source->SetSettings(settings);
    m_Source->SetLongitude(GetReal("lon", -180, 180));
    m_Source->SetLatitude(GetReal("lat", -80, 84));
    m_Source->SetPixelSize(GetReal("pixelsize", 1e-3, 1e4));
    m_Source->UpdateOutputInformation();
    FloatImage& image = *m_Source->GetOutput();
    Publish("out", &image);

    const GroundModel ground(Georeferencing::FromImage(image), WholeImage(image));
    StagedOutputs outputs({});
    const auto scene = OpenRaster("out", outputs, ground, image, std::nullopt);
    if (const auto truth = OpenObjects("outtruth", outputs, ground, {{"scr_db"}}))
    {
      WriteTruth(settings, *truth, *StartProgress("Writing the truth"));
    }
    if (scene)
    {
      Stream(scene->Request().box, {0, 2 * sizeof(float)}, {scene.get()}, "Simulating",
             [&](const Rect& tile)
             {
               Pull(image, tile);
               scene->Write(image, tile);
             });
    }
    outputs.Commit();
  }

  SceneImageSource::Pointer m_Source;
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSimulation)
