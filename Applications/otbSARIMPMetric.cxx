// SPDX-License-Identifier: Apache-2.0
#include "otbSARChannelOptions.h"
#include "otbSARIMPMetricImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARIMPMetric : public WithChannels<FilterApplication>
{
public:
  using Self = SARIMPMetric;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARIMPMetric, FilterApplication);

private:
  void DoInit() override
  {
    Describe({"SARIMPMetric", "Shows what moves in a dual-channel SAR image: the IMP metric of its interferogram.",
              "The interferogram is the window mean of the fore channel times the conjugate of the aft one. With xi "
              "its magnitude over the scene's mean power, and psi its phase, the metric is xi (1 - cos psi). It is "
              "near zero for all that stands still, however bright.\n\n"
              "The channels are first balanced in gain and phase. Outputs are NaN where a pixel is left out.",
              "The channels must be co-registered. Local balancing takes motion that is wider than about 100 pixels "
              "for a phase error, and removes it. No real along-track pair has been tried.",
              Text("SARIMPDetection. ", Paper)});
    AddChannels();
    AddRasterOutput("out", "Metric", "zeta = xi (1 - cos psi).", Wrapper::ImagePixelType_float);
    AddRasterOutput("outmagnitude", "Magnitude", "xi, which is near the coherence for clutter of the mean power.",
                    Wrapper::ImagePixelType_float);
    AddRasterOutput("outphase", "Phase", "psi, in radians. It is positive for motion away from the radar.",
                    Wrapper::ImagePixelType_float);
    AddRasterOutput("outcoherence", "Coherence", "From 0 to 1, within the averaging window.",
                    Wrapper::ImagePixelType_float);
    AddInterferogramOptions();
    AddMaskOptions();
    AddReadingOptions();
    AddMemoryLimit();
    SetExample({{"in1", "fore.tif"}, {"in2", "aft.tif"}, {"out", "metric.tif"}, {"outphase", "phase.tif"}});
  }

  void Process() override
  {
    const auto filter = IMPMetricImageFilter::New();
    ConnectChannels(*filter);
    RunFilter(*filter,
              {{"out", filter->GetMetricOutput()},
               {"outmagnitude", filter->GetMagnitudeOutput()},
               {"outphase", filter->GetPhaseOutput()},
               {"outcoherence", filter->GetCoherenceOutput()}},
              "Computing the metric");
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARIMPMetric)
