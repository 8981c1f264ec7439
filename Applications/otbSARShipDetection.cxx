// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARDetectorOptions.h"
#include "otbSARMixtureOptions.h"
#include "otbSARShipRun.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARShipDetection : public Application
{
public:
  using Self = SARShipDetection;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(SARShipDetection, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARShipDetection";
    help.summary = "Lists the ships in a SAR product or image, with their hulls. It needs no option.";
    help.description =
        "Masks the land, and tests every swath and both polarisations with the Gaussian-mixture CFAR of "
        "SARGMMDetection. Detections grow into objects, whose hulls are measured. Azimuth ambiguities, sidelobes, "
        "interference, bits of the coast and what is too large are set aside, counted, and written to -outrejected.\n\n"
        "The rasters show the test of the pixels, before anything is set aside. Those of a product's second and later "
        "swaths have the swath in their names, as in mask_IW2.tif.";
    help.limitations =
        "Ghosts are told only in a product with an orbit and a PRF, and only if their source is in the "
        "image. Platforms, buoys, rocks and ice pass for ships. A moored ship that is no brighter than "
        "the quay is lost in the land. Ghosts and whole products have been tried on simulated pixels alone.";
    help.references = "SARGMMDetection, SARSimulation, SARDetectionScore";
    m_Options.Describe(help);

    m_Options.AddImageInput(
        "in", "SAR product or image",
        "A product as it was downloaded, or amplitude, intensity, dB or complex pixels. It must not be despeckled.");
    AddDetectorOutputsAndRate(
        m_Options, m_Outputs,
        " Length, width and heading are the hull's. Where the product tells them, there are also "
        "rcs_db and rcs_x_db (dB over a square metre, co- and cross-polarised), time (UTC) and swath.");
    m_Outputs.AddObjects(
        "outrejected", "Set aside",
        "The objects that are no ships, with the fields of -outvec and a reason. A ghost or a sidelobe has "
        "source, source_id, source_col and source_row too.");
    m_Options.AddChoices("land", "Land", "Where the land comes from. -mask adds to it.",
                         {{"auto", "The coastline if the image is georeferenced, and the image"},
                          {"coastline", "The world coastline, corrected by the image near the shore"},
                          {"image", "The image alone: large areas that are bright and rough"},
                          {"none", "There is none"}});
    AddMixtureOptions(m_Options);
    AddPolarisationOptions(m_Options, /*isAutomatic=*/true);
    AddDetectorOptions(m_Options, RingOptions::Automatic, ObjectKind::Hulls);

    m_Options.SetExample({{"in", "scene.tif"}, {"outvec", "ships.gpkg"}, {"out", "mask.tif"}});
  }

  void Run() override
  {
    RunShipDetection(Context(), m_Inputs, MixtureMaker(m_Options));
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARShipDetection)
