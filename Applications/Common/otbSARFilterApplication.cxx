// SPDX-License-Identifier: Apache-2.0
// The part of FilterApplication that streams a filter to its files.
#include "otbSARFilterApplication.h"

namespace otb::sar
{

void FilterApplication::Run()
{
  m_Pipeline.clear();
  m_Images.clear();
  m_UserMask.reset();
  m_InputFiles.clear();
  m_Ground.reset();
  m_Surveyed = nullptr;
  m_ReadingCost = {0, 0};
  Process();
}

std::vector<AnyImage*> FilterApplication::OuterImages() const
{
  return m_Images.size() > 1 ? std::vector{m_Images.front(), m_Images.back()} : m_Images;
}

void FilterApplication::AddReadingMargin(Index margin)
{
  m_ReadingCost.margin += margin;
}

void FilterApplication::RunFilter(SceneFilter& filter, const std::vector<RasterOutput>& rasters,
                                  const std::string& description)
{
  Offer(filter, rasters);
  if (WritesFiles())
  {
    const std::unique_ptr<Writing> writing = StartWriting(filter, rasters);
    EstimateStatistics(filter);
    StreamFilter(filter, *writing, writing->Region(), description, [](const Rect& /*tile*/) {});
    Commit(writing->staged);
    Offer(filter, rasters);
  }
}

void FilterApplication::Offer(SceneFilter& filter, const std::vector<RasterOutput>& rasters)
{
  m_Pipeline.emplace_back(&filter);
  for (const RasterOutput& raster : rasters)
  {
    filter.SetOutputEnabled(raster.image, true);
    Publish(raster.key, raster.image);
  }
}

std::unique_ptr<FilterApplication::Writing> FilterApplication::StartWriting(SceneFilter& filter,
                                                                            const std::vector<RasterOutput>& rasters)
{
  std::unique_ptr<Writing> writing(new Writing{StagedOutputs(m_InputFiles)});
  for (const RasterOutput& raster : rasters)
  {
    auto writer = OpenRaster(raster.key, writing->staged, Ground(), *raster.image, raster.noData, raster.bands);
    filter.SetOutputEnabled(raster.image, writer != nullptr);
    if (writer)
    {
      writer->Label(raster.label);
      writing->writers.push_back(std::move(writer));
      writing->images.push_back(raster.image);
    }
  }
  return writing;
}

Rect FilterApplication::Writing::Region() const
{
  Rect region = writers.front()->Request().box;
  for (const auto& writer : writers)
  {
    const Rect& box = writer->Request().box;
    region = Rect::Between(std::min(region.x, box.x), std::min(region.y, box.y), std::max(region.Right(), box.Right()),
                           std::max(region.Bottom(), box.Bottom()));
  }
  return region;
}

void FilterApplication::EstimateStatistics(SceneFilter& filter)
{
  if (std::exchange(m_Surveyed, &filter) == &filter)
  {
    return;
  }
  const Progress::Pointer progress = StartProgress("Surveying the scene");
  const auto observer = progress->Follow(filter);
  filter.UpdateOutputInformation();
  filter.RemoveObserver(observer);
  progress->Finish();
  Log(filter.GetFindings());
}

void FilterApplication::StreamFilter(SceneFilter& filter, const Writing& writing, const Rect& region,
                                     const std::string& description, const std::function<void(const Rect&)>& afterTile)
{
  std::vector<RasterWriter*> writers;
  std::transform(writing.writers.begin(), writing.writers.end(), std::back_inserter(writers),
                 [](const auto& writer) { return writer.get(); });
  const TileCost cost{filter.GetMargin() + m_ReadingCost.margin,
                      filter.GetBytesPerPixel() + m_ReadingCost.bytesPerPixel, m_ReadingCost.readsWholeRows};
  Stream(region, cost, writers, description,
         [&](const Rect& tile)
         {
           filter.Compute(tile);
           for (std::size_t index = 0; index < writers.size(); ++index)
           {
             writers[index]->Write(*writing.images[index], tile);
           }
           afterTile(tile);
         });
}

} // namespace otb::sar
