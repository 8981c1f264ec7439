// SPDX-License-Identifier: Apache-2.0
#include "otbSARMixtureOptions.h"

#include "otbSARError.h"
#include "otbSARGMMDetectionImageFilter.h"

namespace otb::sar
{

void AddMixtureOptions(Options& options)
{
  options.AddNumber(
      "components", "Components", Text(GMMDetectionImageFilter::DefaultComponents),
      "The number of Gaussians, from 1 to 10. The calibrated estimator uses as many of them as the clutter "
      "calls for.");
}

DetectorMaker MixtureMaker(const Options& options)
{
  const int components = options.GetInteger("components", 1, GMMDetectionImageFilter::MaximumComponents);
  return [components](const FloatImage* image, PixelScale /*stored*/) -> CFARImageFilter::Pointer
  {
    const auto filter = GMMDetectionImageFilter::New();
    filter->SetComponents(components);
    filter->SetInput(image);
    return filter.GetPointer();
  };
}

} // namespace otb::sar
