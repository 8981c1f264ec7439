// SPDX-License-Identifier: Apache-2.0
#include "otbSARSimulationRun.h"

#include "otbSARError.h"
#include "otbSARSeaOptions.h"
#include "otbSARSimulated.h"

namespace otb::sar
{
namespace
{

Blob BlobOf(const std::vector<TargetLayout::Pixel>& pixels)
{
  const auto runOf = [](const TargetLayout::Pixel& pixel) { return Run{pixel[1], pixel[0], pixel[0]}; };
  Blob blob(runOf(pixels.at(0)));
  std::for_each(pixels.begin() + 1, pixels.end(), [&](const TargetLayout::Pixel& pixel) { blob.Add(runOf(pixel)); });
  return blob;
}

void WriteTruth(const RunContext& context, const Truth& truth, const GroundModel& ground, OutputFiles& files)
{
  const auto writer = files.OpenObjects("outtruth", ground, truth.fields);
  if (!writer)
  {
    return;
  }
  const Progress::Pointer progress = context.log.StartProgress("Writing the truth");
  for (Index target = 0; target < truth.count; ++target)
  {
    if (truth.boxOf)
    {
      const auto [box, area] = truth.boxOf(target);
      writer->Write(box, area, truth.valuesOf(target), ground);
    }
    else
    {
      writer->Write(BlobOf(truth.pixelsOf(target)), truth.valuesOf(target));
    }
    progress->Advance(static_cast<double>(target) / static_cast<double>(truth.count));
  }
  writer->Close();
  progress->Finish();
}

void WriteImage(const RunContext& context, const RasterOutput& raster, RasterWriter& writer)
{
  writer.Label(raster.label);
  TileCost cost;
  cost.bytesPerPixel = Index{16} * raster.bands;
  const auto process = [&](const Rect& tile)
  {
    Pull(*raster.image, tile);
    writer.Write(*raster.image, tile);
  };
  StreamTiles(context, writer.Request().box, cost, {&writer}, "Simulating", process);
}

void RunEchoes(const RunContext& context, const SimulationOptions& options)
{
  if (context.options.IsGiven("out") || context.options.IsGiven("out2"))
  {
    throw Error("-scene ", context.options.GetString("scene"),
                " has no image. Give -outcphd, and form one with SARBackProjection.");
  }
  const SceneSettings scene = options.GetScene();
  const GroundModel ground = GroundOf(options.GetGrid());
  const EchoModel model(scene, ground, options.GetEchoes());
  context.log.Note(model.Describe());
  Truth truth;
  truth.fields = {{"scr_db"}, {"speed"}, {"velocity", ObjectField::Type::Real, 4}};
  truth.count = scene.targets;
  truth.pixelsOf = [&](Index target) { return model.TrackOf(target); };
  truth.valuesOf = [&](Index target) {
    return std::vector<FieldValue>{model.ContrastOf(target), model.SpeedOf(target), model.RadialVelocityOf(target)};
  };
  OutputFiles files(context, /*inputFiles=*/{});
  const std::optional<std::filesystem::path> path = files.StageText("outcphd");
  WriteTruth(context, truth, ground, files);
  if (path)
  {
    const Progress::Pointer progress = context.log.StartProgress("Simulating");
    const Threads threads = ThreadsOf(*progress);
    WriteCphd(*path, model.Collection(context.options.GetMemoryLimit(), threads), threads,
              [&](double share) { progress->Advance(share); });
    progress->Finish();
  }
  files.Commit();
}

} // namespace

void RunSimulation(const RunContext& context, const SimulationOptions& options)
{
  if (options.MakesEchoes())
  {
    RunEchoes(context, options);
    return;
  }
  if (context.options.IsGiven("outcphd"))
  {
    throw Error("-outcphd is for -scene echoes or echopair. Choose one of those, or leave it out.");
  }
  const Simulated simulated = Simulate(context, options);
  const std::vector<RasterOutput>& rasters = simulated.rasters;
  if (rasters.size() == 1 && context.options.IsGiven("out2"))
  {
    throw Error("-scene ", context.options.GetString("scene"), " has one image. Leave out -out2, or choose a pair.");
  }

  const GroundModel ground =
      simulated.ground ? *simulated.ground
                       : GroundModel(Georeferencing::FromImage(*rasters[0].image), WholeImage(*rasters[0].image));
  OutputFiles files(context, simulated.inputFiles);
  std::vector<std::unique_ptr<RasterWriter>> writers;
  for (const RasterOutput& raster : rasters)
  {
    context.outputs.Offer(raster.key, *raster.image);
    writers.push_back(
        files.OpenRaster(raster.key, ground, *raster.image, /*noData=*/std::nullopt, raster.bands, simulated.type));
  }
  WriteTruth(context, simulated.truth, ground, files);
  for (std::size_t index = 0; index < writers.size(); ++index)
  {
    if (writers[index])
    {
      WriteImage(context, rasters[index], *writers[index]);
    }
  }
  files.Commit();
}

} // namespace otb::sar
