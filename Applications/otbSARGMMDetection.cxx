// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"
#include "otbSARError.h"
#include "otbSARGMMDetectionImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARGMMDetection : public DetectorApplication
{
public:
  using Self = SARGMMDetection;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(SARGMMDetection, DetectorApplication);

private:
  using Filter = GMMDetectionImageFilter;

  void DoInit() override
  {
    Describe(
        {"SARGMMDetection", "Finds ships and other bright targets in a SAR image, at a chosen false-alarm rate.",
         "Models the clutter as a Gaussian mixture, so that its law need not be known, and flags the pixels that are "
         "too bright for it.\n\n"
         "The calibrated estimator compares each pixel with the level of a ring around it, and fits the mixture to the "
         "tail of these contrasts, for each kind of texture in the scene and with the targets kept out. The published "
         "estimator fits one mixture to all amplitudes by EM, and applies one threshold.\n\n"
         "Name at least one output. All come from one pass, and appear only when all are whole.",
         "Land is full of bright targets: mask it. Within half a window of a brighter area the detector is less "
         "sensitive. Rare spikes of clutter and azimuth ambiguities look like targets. Rates below 1e-7 are "
         "extrapolated. The published estimator does not hold the false-alarm rate.",
         "SARSimulation. Zhang, Tian and Huang, A novel CFAR algorithm for detecting targets in SAR images using "
         "Gaussian mixture model, Journal of Image and Graphics 14(1), 2009."});

    AddImageInput(
        "in", "SAR image",
        "Amplitude, intensity, dB, complex, or I and Q bands. It needs no calibration, and must not be despeckled.");
    AddOutputsAndRate();
    AddNumber("components", "Components", Text(Filter::DefaultComponents),
              "The number of Gaussians, from 1 to 10. The calibrated estimator uses as many of them as the clutter "
              "calls for.");
    AddPolarisationOptions();
    AddCommonOptions();

    SetExample({{"in", "scene.tif"}, {"pfa", "1e-7"}, {"out", "mask.tif"}, {"outvec", "ships.gpkg"}});
  }

  void Process() override
  {
    const int components = GetInteger("components", 1, Filter::MaximumComponents);
    RunPolarisations(
        [&](const FloatImage* image, PixelScale /*stored*/) -> CFARImageFilter::Pointer
        {
          const Filter::Pointer filter = Filter::New();
          filter->SetComponents(components);
          filter->SetInput(image);
          return filter.GetPointer();
        });
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARGMMDetection)
