// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARSimulationRun.h"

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
    Help help;
    help.name = "SARSimulation";
    help.summary = "Simulates SAR images or echoes with known clutter and known targets.";
    help.description =
        "Makes a georeferenced scene of any size, to try a detector or to measure it. The clutter has a mean intensity "
        "of 1 before the ramp and the edge. Targets are steady echoes, added to the clutter at a random phase; they "
        "lie at random places and headings, and never touch. The same options and seed give the same pixels.";
    help.limitations =
        "Except in -scene sea and in echoes, speckle is independent from pixel to pixel, and targets have no "
        "sidelobes. "
        "Ships stand still, and complex pixels have no TOPS ramp. The clutter of echoes must fit in -ram.";
    help.references = "SARBackProjection, SARShipDetection, SARGMMDetection, SARIMPDetection, SARChangeDetection, "
                      "SARTemporalDetection";
    m_Options.Describe(help);

    m_Outputs.AddRaster(
        "out", "Scene",
        "On a north-up UTM grid, or that of -annotation. Of a pair, the fore channel or the earlier pass.");
    m_Outputs.AddRaster("out2", "Second image", "Of a pair: the aft channel or the later pass.");
    m_Outputs.AddObjects("outtruth", "Truth",
                         "The targets, with the fields of a detector's objects and scr_db in place of score and peak. "
                         "Ships under an annotation have rcs_db too.");
    m_Outputs.AddText("outcphd", "Echoes", "Of the scenes echoes and echopair, as CPHD 1.0.1.");
    m_Scene.AddSceneOptions();
    m_Options.AddMemoryLimit();
    m_Options.SetExample(
        {{"law", "k"}, {"looks", "4.4"}, {"targets", "12"}, {"out", "scene.tif"}, {"outtruth", "truth.gpkg"}});
  }

  void Run() override
  {
    RunSimulation(Context(), m_Scene);
  }

  SimulationOptions m_Scene{m_Options};
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSimulation)
