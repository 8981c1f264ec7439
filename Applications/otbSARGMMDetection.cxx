// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARMixtureOptions.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARGMMDetection : public Application
{
public:
  using Self = SARGMMDetection;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(SARGMMDetection, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARGMMDetection";
    help.summary = "Finds ships and other bright targets in a SAR image, at a constant false-alarm rate (CFAR).";
    help.description =
        "Models the clutter as a Gaussian mixture, so that its law need not be known, and flags the pixels that are "
        "too bright for it.\n\n"
        "The calibrated estimator compares each pixel with the level of a ring around it, and fits the mixture to the "
        "tail of these contrasts, for each kind of texture in the scene and with the targets kept out. The published "
        "estimator fits one mixture to all amplitudes by EM, and applies one threshold.\n\n"
        "Name at least one output. All come from one pass, and appear only when all are whole.";
    help.limitations = "Land is full of bright targets: mask it. Within half a window of a brighter area the detector "
                       "is less sensitive. Rare spikes of clutter and azimuth ambiguities look like targets. Rates "
                       "below 1e-7 are extrapolated. The published estimator does not hold the false-alarm rate.";
    help.references =
        "SARShipDetection, SARSimulation. Zhang, Tian and Huang, A novel CFAR algorithm for detecting targets in SAR "
        "images using Gaussian mixture model, Journal of Image and Graphics 14(1), 2009.";
    m_Options.Describe(help);

    AddImageOfDetector(m_Options);
    AddDetectorOutputsAndRate(m_Options, m_Outputs);
    AddMixtureOptions(m_Options);
    AddPolarisationOptions(m_Options);
    AddDetectorOptions(m_Options);

    m_Options.SetExample({{"in", "scene.tif"}, {"pfa", "1e-7"}, {"out", "mask.tif"}, {"outvec", "ships.gpkg"}});
  }

  void Run() override
  {
    const DetectorMaker makeDetector = MixtureMaker(m_Options);
    InputScene scene = ReadOneOrTwoPolarisations(m_Options, m_Inputs);
    const CFARImageFilter::Pointer detector = DetectorOfPolarisations(m_Options, scene, makeDetector);
    ConfigureDetector(m_Options, *detector);
    RunDetector(Context(), scene, *detector);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARGMMDetection)
