// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARClassicalCFARImageFilter.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARError.h"
#include "otbSARPolarisationOptions.h"
#include "otbSARKLaw.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARCFARDetection : public Application
{
public:
  using Self = SARCFARDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARCFARDetection, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARCFARDetection";
    help.summary = "Finds bright targets in a SAR image with one of the classical CFAR detectors.";
    help.description = "Compares each pixel with the clutter of a ring around it, under a law that you choose. "
                       "SARClutterFit says which law suits an image; SARGMMDetection needs none.\n\n"
                       "The calibrated estimator allows for the noise of a finite ring. The published one takes the "
                       "ring's estimates as exact, as textbooks do.";
    help.limitations =
        "Each method holds its rate on its own law alone; the log warns if a sample of the scene is far from it. "
        "Targets in the ring raise the threshold, least for so and os. The ring's pixels are taken as independent.";
    help.references = "SARClutterFit, SARGMMDetection";
    m_Options.Describe(help);

    m_Options.AddImageInput(
        "in", "SAR image",
        "Amplitude, intensity, dB, complex, or I and Q bands. It needs no calibration, and must not be despeckled.");
    AddDetectorOutputsAndRate(m_Options, m_Outputs);
    m_Options.AddChoices("method", "Method", "The statistic of the ring, and the law of the clutter.",
                         {{"ca", "Cell-averaging: speckle"},
                          {"go", "Greatest of four parts of the ring: speckle with edges"},
                          {"so", "Smallest of them: speckle with close targets"},
                          {"os", "Ordered statistic, the upper quartile: speckle with many targets"},
                          {"gaussian", "Two-parameter Gaussian, as in ESA SNAP"},
                          {"lognormal", "Log-normal"},
                          {"weibull", "Weibull"},
                          {"k", "K: speckle times a Gamma texture"}});
    m_Options.AddNumber(
        "looks", "Looks", "auto",
        "The equivalent number of looks (ENL), for ca, go, so, os and k: from 0.1 to 200. With auto it is estimated.");
    m_Options.AddChoices("domain", "Gaussian quantity", "What the Gaussian method takes as Gaussian.",
                         {{"stored", "Amplitudes if the image holds them, and else intensities"},
                          {"amplitude", "Amplitudes"},
                          {"intensity", "Intensities"}});
    AddPolarisationOptions(m_Options);
    AddDetectorOptions(m_Options);
    m_Options.SetExample(
        {{"in", "scene.tif"}, {"method", "k"}, {"looks", "4.4"}, {"pfa", "1e-7"}, {"outvec", "ships.gpkg"}});
  }

  void Run() override
  {
    const auto method = m_Options.GetChoice<CFARMethod>("method");
    const std::optional<double> looks = m_Options.GetOptionalReal("looks", 0.1, KLaw::MaximumShape);
    const std::string domain = m_Options.GetString("domain");
    if (looks && method >= CFARMethod::Gaussian && method != CFARMethod::K)
    {
      m_Log.Warn("-looks is not used, since this method takes the spread from each ring.");
    }
    if (method == CFARMethod::Gaussian && domain == "stored")
    {
      m_Log.Note(
          "The Gaussian method follows the scale that the image is stored in. Set -domain to have one result from "
          "every form of a scene.");
    }
    const auto makeDetector = [&](const FloatImage* image, PixelScale stored) -> CFARImageFilter::Pointer
    {
      const auto filter = ClassicalCFARImageFilter::New();
      filter->SetInput(image);
      filter->SetMethod(method);
      filter->SetLooks(looks);
      filter->SetTakesIntensity(domain == "stored" ? stored != PixelScale::Amplitude : domain == "intensity");
      return filter.GetPointer();
    };
    InputScene scene = ReadOneOrTwoPolarisations(m_Options, m_Inputs);
    const CFARImageFilter::Pointer detector = DetectorOfPolarisations(m_Options, scene, makeDetector);
    ConfigureDetector(m_Options, *detector);
    RunDetector(Context(), scene, *detector);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARCFARDetection)
