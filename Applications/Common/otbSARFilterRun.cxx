// SPDX-License-Identifier: Apache-2.0
#include "otbSARFilterRun.h"

#include "otbSAREventWatch.h"

namespace otb::sar
{

RasterOutput RasterOutput::WithBands(std::string key, AnyImage* image, int bands, const char* label)
{
  RasterOutput raster{std::move(key), image};
  raster.label = label;
  raster.bands = bands;
  return raster;
}

void RunFilter(const RunContext& context, const InputScene& scene, SceneFilter& filter,
               const std::vector<RasterOutput>& rasters, const std::string& description)
{
  if (context.outputs.WritesFiles())
  {
    OutputFiles files(context, scene.Files());
    FilterStream stream(files, scene, filter, rasters);
    EstimateStatistics(context.log, filter);
    stream.Run(context, stream.RequestedRegion(), description, [](const Rect& /*tile*/) {});
    files.Commit();
  }
  OfferRasters(context, filter, rasters);
}

void OfferRasters(const RunContext& context, SceneFilter& filter, const std::vector<RasterOutput>& rasters)
{
  if (!context.outputs.WritesFiles() && !filter.HasStatistics())
  {
    context.log.Follow(filter);
  }
  for (const RasterOutput& raster : rasters)
  {
    if (!raster.isOnDemand)
    {
      filter.SetOutputEnabled(raster.image, true);
    }
    context.outputs.Offer(raster.key, *raster.image);
  }
}

void EstimateStatistics(RunLog& log, SceneFilter& filter)
{
  if (filter.HasStatistics())
  {
    return;
  }
  filter.NameOptionsInFindings();
  filter.SetReporter(nullptr);
  const Progress::Pointer progress = log.StartProgress("Estimating the scene's statistics");
  progress->During(&filter, 0, 1, [&] { filter.UpdateStatistics(); });
  progress->Finish();
  log.Add(filter.GetFindings());
}

FilterStream::FilterStream(OutputFiles& files, const InputScene& scene, SceneFilter& filter,
                           const std::vector<RasterOutput>& rasters)
  : m_Filter(filter), m_ReadingCost(scene.ReadingCost())
{
  for (const RasterOutput& raster : rasters)
  {
    auto writer = files.OpenRaster(raster.key, scene.Ground(), *raster.image, raster.noData, raster.bands);
    filter.SetOutputEnabled(raster.image, writer != nullptr);
    if (writer)
    {
      writer->Label(raster.label);
      if (raster.record)
      {
        writer->Record(*raster.record);
      }
      m_Writers.push_back(std::move(writer));
      m_Images.push_back(raster.image);
    }
  }
}

Rect FilterStream::RequestedRegion() const
{
  Rect region = m_Writers.front()->Request().box;
  for (const auto& writer : m_Writers)
  {
    region = region.Joined(writer->Request().box);
  }
  return region;
}

void FilterStream::Run(const RunContext& context, const Rect& region, const std::string& description,
                       const std::function<void(const Rect&)>& afterTile)
{
  std::vector<RasterWriter*> writers(m_Writers.size());
  std::transform(m_Writers.begin(), m_Writers.end(), writers.begin(), [](const auto& writer) { return writer.get(); });
  TileCost cost = m_ReadingCost;
  cost.margin += m_Filter.GetMargin();
  cost.bytesPerPixel += m_Filter.GetBytesPerPixel();
  // A tile is written while the next is read, which ends when the filter starts on that one.
  const auto wait = [&] { std::for_each(writers.begin(), writers.end(), std::mem_fn(&RasterWriter::Wait)); };
  const EventWatch starts(m_Filter, itk::StartEvent(), wait);
  const bool writesBehind = ThreadsOf(m_Filter).Count() > 1;
  const auto process = [&](const Rect& tile)
  {
    m_Filter.Compute(tile);
    for (std::size_t index = 0; index < writers.size(); ++index)
    {
      writesBehind ? writers[index]->WriteBehind(*m_Images[index], tile)
                   : writers[index]->Write(*m_Images[index], tile);
    }
    afterTile(tile);
  };
  StreamTiles(context, region, cost, writers, description, process);
}

void StreamTiles(const RunContext& context, const Rect& region, const TileCost& cost,
                 const std::vector<RasterWriter*>& writers, const std::string& description,
                 const std::function<void(const Rect&)>& process, itk::ProcessObject* worker)
{
  StreamingRequest request;
  for (const RasterWriter* writer : writers)
  {
    request = writer->Request().streaming.value_or(request);
  }
  TileCost withOutputs = cost;
  withOutputs.writesWholeRows = std::any_of(writers.begin(), writers.end(), std::mem_fn(&RasterWriter::WaitsForRows));
  const Rect first = FirstTile(region, withOutputs, context.options.GetMemoryLimit(), request);

  const Progress::Pointer progress = context.log.StartProgress(description);
  Index done = 0;
  const auto shareDone = [&] { return static_cast<double>(done) / static_cast<double>(region.Area()); };
  for (Index y = region.y; y < region.Bottom(); y += first.height)
  {
    for (Index x = region.x; x < region.Right(); x += first.width)
    {
      const Rect tile = Rect{x, y, first.width, first.height}.Within(region);
      const double before = shareDone();
      done += tile.Area();
      progress->During(worker, before, shareDone(), [&] { process(tile); });
      progress->Advance(shareDone());
    }
    std::for_each(writers.begin(), writers.end(), std::mem_fn(&RasterWriter::Flush));
  }
  std::for_each(writers.begin(), writers.end(), [&](RasterWriter* writer) { context.log.Add(writer->Close()); });
  progress->Finish();
}

} // namespace otb::sar
