// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFilterRun_h
#define otbSARFilterRun_h

#include "otbSARInputScene.h"
#include "otbSAROutputFiles.h"
#include "otbSARRunContext.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** An output option, and the filter's output that it takes. */
struct RasterOutput
{
  std::string key;
  AnyImage* image;
  double noData = LeftOut;
  /** The description of each band. */
  const char* label = "";
  int bands = 1;
  /** Another application that wants it must ask for it first, since it is costly. */
  bool isOnDemand = false;
  std::optional<ImagingRecord> record{};

  static RasterOutput WithBands(std::string key, AnyImage* image, int bands, const char* label = "");
};

/** Offers a filter's outputs to other applications, and streams it to those that name a file. */
void RunFilter(const RunContext& context, const InputScene& scene, SceneFilter& filter,
               const std::vector<RasterOutput>& rasters, const std::string& description);

// The steps of RunFilter, for a run that has more outputs than rasters.

/** Switches the outputs on, and offers them to other applications. What the filter has yet to find goes to the log. */
void OfferRasters(const RunContext& context, SceneFilter& filter, const std::vector<RasterOutput>& rasters);

/** Has a filter estimate its scene's statistics, and logs what it found. Does nothing if it has them already. */
void EstimateStatistics(RunLog& log, SceneFilter& filter);

/** Streams a filter to the files of its raster outputs. */
class FilterStream
{
public:
  /** Opens the files, and switches off the filter's outputs that name none. */
  FilterStream(OutputFiles& files, const InputScene& scene, SceneFilter& filter,
               const std::vector<RasterOutput>& rasters);

  /** The smallest rectangle that holds what the files ask for. Needs at least one file. */
  Rect RequestedRegion() const;

  /** Computes and writes `region` tile by tile, and closes the files. `afterTile` finds the tile in the buffers. */
  void Run(const RunContext& context, const Rect& region, const std::string& description,
           const std::function<void(const Rect&)>& afterTile);

private:
  SceneFilter& m_Filter;
  TileCost m_ReadingCost;
  /** The open files, and the image that each takes. */
  std::vector<std::unique_ptr<RasterWriter>> m_Writers;
  std::vector<const AnyImage*> m_Images;
};

/** Calls `process` for each tile of a region, row by row, within -ram. Flushes the writers, and closes them.
 * `worker` is a filter that reports its progress within each tile, or null. */
void StreamTiles(const RunContext& context, const Rect& region, const TileCost& cost,
                 const std::vector<RasterWriter*>& writers, const std::string& description,
                 const std::function<void(const Rect&)>& process, itk::ProcessObject* worker = nullptr);

} // namespace otb::sar

#endif
