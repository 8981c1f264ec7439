// SPDX-License-Identifier: Apache-2.0
#include "otbSARSimulated.h"

#include "otbSARSeaOptions.h"

namespace otb::sar
{
namespace
{

template <class TImage>
auto AddImage(Simulated& simulated, const SimulatedGrid& grid, typename SceneImageSource<TImage>::Draw draw,
              int bands = 1)
{
  const auto source = SceneImageSource<TImage>::New();
  source->SetScene(grid, std::move(draw), bands);
  source->UpdateOutputInformation();
  const char* key = simulated.rasters.empty() ? "out" : "out2";
  const char* label = std::is_same_v<TImage, ComplexImage> ? "complex" : "amplitude";
  simulated.sources.emplace_back(source.GetPointer());
  simulated.rasters.push_back(RasterOutput::WithBands(key, source->GetOutput(), bands, label));
  return source;
}

Simulated SimulateSingle(const SimulationOptions& options)
{
  const SceneModel model(options.GetScene());
  Simulated simulated;
  AddImage<FloatImage>(simulated, options.GetGrid(),
                       [model](const Rect& row, float* pixels) { model.DrawAmplitudes(row, pixels); });
  Truth& truth = simulated.truth;
  truth.fields = {{"scr_db"}};
  truth.count = model.Settings().targets;
  truth.pixelsOf = [model](Index target) { return model.Targets().PixelsOf(target); };
  truth.valuesOf = [model](Index /*target*/) { return std::vector<FieldValue>{model.Settings().targetContrast}; };
  return simulated;
}

Simulated SimulatePair(const SimulationOptions& options, bool isDual)
{
  const SceneSettings scene = options.GetScene();
  const PairSettings pair = options.GetPair();
  const PairModel model(scene, pair);
  Simulated simulated;
  for (const int image : {0, 1})
  {
    if (isDual)
    {
      AddImage<ComplexImage>(simulated, options.GetGrid(),
                             [=](const Rect& row, ComplexPixel* pixels) { model.DrawChannel(image, row, pixels); });
    }
    else
    {
      AddImage<FloatImage>(simulated, options.GetGrid(),
                           [=](const Rect& row, float* pixels) { model.DrawPass(image, row, pixels); });
    }
  }
  Truth& truth = simulated.truth;
  truth.fields = {{"scr_db"}, isDual ? ObjectField{"phase"} : ObjectField{"change", ObjectField::Type::Words}};
  truth.count = scene.targets;
  truth.pixelsOf = [model](Index target) { return model.Targets().PixelsOf(target); };
  truth.valuesOf = [=](Index target) -> std::vector<FieldValue>
  {
    return {scene.targetContrast,
            isDual ? FieldValue(pair.targetPhase) : (model.Vanishes(target) ? "vanish" : "appear")};
  };
  return simulated;
}

Simulated SimulateSequence(const SimulationOptions& options, bool isStaring)
{
  const SequenceSettings sequence = options.GetSequence();
  const SceneSettings scene = options.GetScene();
  const SequenceModel model(scene, sequence, isStaring);
  Simulated simulated;
  if (isStaring)
  {
    AddImage<ComplexImage>(simulated, options.GetGrid(),
                           [=](const Rect& row, ComplexPixel* pixels) { model.DrawStaring(row, pixels); });
  }
  else
  {
    AddImage<BandsImage>(
        simulated, options.GetGrid(), [=](const Rect& row, float* pixels) { model.DrawFrames(row, pixels); },
        sequence.frames);
  }
  Truth& truth = simulated.truth;
  truth.fields = {{"scr_db"}, {"speed"}};
  truth.count = scene.targets;
  truth.pixelsOf = [model](Index target) { return model.TrackOf(target); };
  truth.valuesOf = [model](Index target) {
    return std::vector<FieldValue>{model.ContrastOf(target), model.SpeedOf(target)};
  };
  return simulated;
}

template <class TImage>
void AddSeaImage(Simulated& simulated, const SimulatedGrid& grid, const std::shared_ptr<const SeaModel>& model)
{
  AddImage<TImage>(simulated, grid, {})
      ->SetRegionDrawing([model](const auto& pixels, const Threads& threads) { model->Draw(pixels, threads); });
}

Simulated SimulateSea(const RunContext& context, const SimulationOptions& options)
{
  const SeaScene sea = MakeSeaScene(context.options, options, context.log);
  Simulated simulated;
  sea.type == GDT_CInt16 ? AddSeaImage<ComplexImage>(simulated, sea.grid, sea.model)
                         : AddSeaImage<FloatImage>(simulated, sea.grid, sea.model);
  simulated.ground = sea.ground;
  simulated.type = sea.type;
  simulated.inputFiles = sea.files;
  Truth& truth = simulated.truth;
  truth.fields = {{"scr_db"}, {"rcs_db"}};
  truth.count = static_cast<Index>(sea.model->Ships().size());
  truth.boxOf = [sea](Index ship) { return sea.BoxOf(ship); };
  truth.valuesOf = [sea](Index ship) { return sea.ValuesOf(ship); };
  return simulated;
}

} // namespace

Simulated Simulate(const RunContext& context, const SimulationOptions& options)
{
  const SceneKind kind = options.GetKind();
  if (kind == SceneKind::Sea)
  {
    return SimulateSea(context, options);
  }
  if (kind == SceneKind::Single)
  {
    return SimulateSingle(options);
  }
  if (kind == SceneKind::Dual || kind == SceneKind::Repeat)
  {
    return SimulatePair(options, kind == SceneKind::Dual);
  }
  return SimulateSequence(options, kind == SceneKind::Staring);
}

} // namespace otb::sar
