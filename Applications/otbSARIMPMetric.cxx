// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARChannelOptions.h"
#include "otbSARFilterRun.h"
#include "otbSARIMPMetricImageFilter.h"
#include "otbSARInputOptions.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARIMPMetric : public Application
{
public:
  using Self = SARIMPMetric;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARIMPMetric, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARIMPMetric";
    help.summary =
        "Shows what moves in an along-track interferometric (ATI) pair: the IMP metric of its interferogram.";
    help.description = "The interferogram is the window mean of the fore channel times the conjugate of the aft one. "
                       "With xi its magnitude over the scene's mean power, and psi its phase, the metric is xi (1 - "
                       "cos psi). It is near zero for all that stands still, however bright.\n\n"
                       "The channels are first balanced in gain and phase. Outputs are NaN where a pixel is left out.";
    help.limitations = "The channels must be co-registered. Local balancing takes motion that is wider than about 100 "
                       "pixels for a phase error, and removes it. No real along-track pair has been tried.";
    help.references = Text("SARIMPDetection. ", IMPPaper);
    m_Options.Describe(help);

    AddChannelInputs(m_Options);
    m_Outputs.AddRaster("out", "Metric", "zeta = xi (1 - cos psi).");
    m_Outputs.AddRaster("outmagnitude", "Magnitude", "xi, which is near the coherence for clutter of the mean power.");
    m_Outputs.AddRaster("outphase", "Phase", "psi, in radians. It is positive for motion away from the radar.");
    m_Outputs.AddRaster("outcoherence", "Coherence", "From 0 to 1, within the averaging window.");
    AddInterferogramOptions(m_Options);
    AddMaskOptions(m_Options);
    AddReadingOptions(m_Options);
    m_Options.AddMemoryLimit();
    m_Options.SetExample({{"in1", "fore.tif"}, {"in2", "aft.tif"}, {"out", "metric.tif"}, {"outphase", "phase.tif"}});
  }

  void Run() override
  {
    const auto filter = IMPMetricImageFilter::New();
    ConfigureInterferogram(m_Options, *filter);

    const InputScene scene = m_Inputs.ReadComplex({"in1", "in2"});
    filter->SetChannels(scene.Image<ComplexImage>(0), scene.Image<ComplexImage>(1));
    RunFilter(Context(), scene, *filter,
              {{"out", filter->GetMetricOutput()},
               {"outmagnitude", filter->GetMagnitudeOutput()},
               {"outphase", filter->GetPhaseOutput()},
               {"outcoherence", filter->GetCoherenceOutput()}},
              "Computing the metric");
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARIMPMetric)
