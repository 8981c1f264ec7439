// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSimulated_h
#define otbSARSimulated_h

#include "otbSARFilterRun.h"
#include "otbSARSimulationOptions.h"

namespace otb::sar
{

/** The targets, as -outtruth writes them. */
struct Truth
{
  std::vector<ObjectField> fields;
  Index count = 0;
  /** A target has its pixels, or else its box and its area. */
  std::function<std::vector<TargetLayout::Pixel>(Index)> pixelsOf;
  std::function<std::pair<Measurement, Index>(Index)> boxOf;
  std::function<std::vector<FieldValue>(Index)> valuesOf;
};

/** A simulated scene: the source of each image, the output that it goes to, and the targets. */
struct Simulated
{
  std::vector<itk::ProcessObject::Pointer> sources;
  std::vector<RasterOutput> rasters;
  Truth truth;
  /** Unless they are set, the first image gives its place, and the user the type of its pixels. */
  std::optional<GroundModel> ground;
  std::optional<GDALDataType> type;
  std::vector<std::string> inputFiles;
};

/** Any scene but echoes. */
Simulated Simulate(const RunContext& context, const SimulationOptions& options);

} // namespace otb::sar

#endif
