// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARBackProjector_h
#define otbSARBackProjector_h

#include "otbSARBackProjectionImageFilter.h"
#include "otbSARImagingPlan.h"
#include "otbSARTiling.h"

namespace otb::sar
{

/** The filter with the controls that are not installed, for a run that bounds its memory and writes frames in groups.
 */
class BackProjector : public BackProjectionImageFilter
{
public:
  using Self = BackProjector;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

  using BackProjectionImageFilter::GetPlan;
  using BackProjectionImageFilter::GetSampleFindings;
  using BackProjectionImageFilter::GetTileCost;
  using BackProjectionImageFilter::ReleaseMemory;
  using BackProjectionImageFilter::SetEchoes;
  using BackProjectionImageFilter::SetGroup;
};

} // namespace otb::sar

#endif
