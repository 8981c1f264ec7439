// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARFilterRun.h"
#include "otbSARSeaOptions.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARSimulation : public Application
{
public:
  using Self = SARSimulation;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARSimulation, Application);

private:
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

  void DoInit() override
  {
    Help help;
    help.name = "SARSimulation";
    help.summary = "Simulates SAR images or echoes with known clutter and known targets.";
    help.description =
        "Makes a georeferenced scene of any size, to try a detector or to measure it. The clutter has a mean intensity "
        "of 1 before the ramp and the edge. Targets are steady echoes, added to the clutter at a random phase; they "
        "lie at random places and headings, and never touch. The same options and seed give the same pixels.";
    help.limitations =
        "Except in -scene sea and in echoes, speckle is independent from pixel to pixel, and targets have no "
        "sidelobes. "
        "Ships stand still, and complex pixels have no TOPS ramp. The clutter of echoes must fit in -ram.";
    help.references = "SARBackProjection, SARShipDetection, SARGMMDetection, SARIMPDetection, SARChangeDetection, "
                      "SARTemporalDetection";
    m_Options.Describe(help);

    m_Outputs.AddRaster(
        "out", "Scene",
        "On a north-up UTM grid, or that of -annotation. Of a pair, the fore channel or the earlier pass.");
    m_Outputs.AddRaster("out2", "Second image", "Of a pair: the aft channel or the later pass.");
    m_Outputs.AddObjects("outtruth", "Truth",
                         "The targets, with the fields of a detector's objects and scr_db in place of score and peak. "
                         "Ships under an annotation have rcs_db too.");
    m_Outputs.AddText("outcphd", "Echoes", "Of the scenes echoes and echopair, as CPHD 1.0.1.");
    m_Scene.AddSceneOptions();
    m_Options.AddMemoryLimit();
    m_Options.SetExample(
        {{"law", "k"}, {"looks", "4.4"}, {"targets", "12"}, {"out", "scene.tif"}, {"outtruth", "truth.gpkg"}});
  }

  template <class TImage>
  static auto AddImage(Simulated& simulated, const SimulatedGrid& grid, typename SceneImageSource<TImage>::Draw draw,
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

  Simulated SimulateSingle() const
  {
    const SceneModel model(m_Scene.GetScene());
    Simulated simulated;
    AddImage<FloatImage>(simulated, m_Scene.GetGrid(),
                         [model](const Rect& row, float* pixels) { model.DrawAmplitudes(row, pixels); });
    Truth& truth = simulated.truth;
    truth.fields = {{"scr_db"}};
    truth.count = model.Settings().targets;
    truth.pixelsOf = [model](Index target) { return model.Targets().PixelsOf(target); };
    truth.valuesOf = [model](Index /*target*/) { return std::vector<FieldValue>{model.Settings().targetContrast}; };
    return simulated;
  }

  Simulated SimulatePair(bool isDual) const
  {
    const SceneSettings scene = m_Scene.GetScene();
    const PairSettings pair = m_Scene.GetPair();
    const PairModel model(scene, pair);
    Simulated simulated;
    for (const int image : {0, 1})
    {
      if (isDual)
      {
        AddImage<ComplexImage>(simulated, m_Scene.GetGrid(),
                               [=](const Rect& row, ComplexPixel* pixels) { model.DrawChannel(image, row, pixels); });
      }
      else
      {
        AddImage<FloatImage>(simulated, m_Scene.GetGrid(),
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

  Simulated SimulateSequence(bool isStaring) const
  {
    const SequenceSettings sequence = m_Scene.GetSequence();
    const SceneSettings scene = m_Scene.GetScene();
    const SequenceModel model(scene, sequence, isStaring);
    Simulated simulated;
    if (isStaring)
    {
      AddImage<ComplexImage>(simulated, m_Scene.GetGrid(),
                             [=](const Rect& row, ComplexPixel* pixels) { model.DrawStaring(row, pixels); });
    }
    else
    {
      AddImage<BandsImage>(
          simulated, m_Scene.GetGrid(), [=](const Rect& row, float* pixels) { model.DrawFrames(row, pixels); },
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
  static void AddSeaImage(Simulated& simulated, const SimulatedGrid& grid, const std::shared_ptr<const SeaModel>& model)
  {
    AddImage<TImage>(simulated, grid, {})
        ->SetRegionDrawing([model](const auto& pixels, const Threads& threads) { model->Draw(pixels, threads); });
  }

  Simulated SimulateSea()
  {
    const SeaScene sea = MakeSeaScene(m_Options, m_Scene, m_Log);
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

  Simulated Simulate()
  {
    const SceneKind kind = m_Scene.GetKind();
    if (kind == SceneKind::Sea)
    {
      return SimulateSea();
    }
    if (kind == SceneKind::Single)
    {
      return SimulateSingle();
    }
    if (kind == SceneKind::Dual || kind == SceneKind::Repeat)
    {
      return SimulatePair(kind == SceneKind::Dual);
    }
    return SimulateSequence(kind == SceneKind::Staring);
  }

  static Blob BlobOf(const std::vector<TargetLayout::Pixel>& pixels)
  {
    const auto runOf = [](const TargetLayout::Pixel& pixel) { return sar::Run{pixel[1], pixel[0], pixel[0]}; };
    Blob blob(runOf(pixels.at(0)));
    std::for_each(pixels.begin() + 1, pixels.end(), [&](const TargetLayout::Pixel& pixel) { blob.Add(runOf(pixel)); });
    return blob;
  }

  void WriteTruth(const Truth& truth, const GroundModel& ground, OutputFiles& files)
  {
    const auto writer = files.OpenObjects("outtruth", ground, truth.fields);
    if (!writer)
    {
      return;
    }
    const Progress::Pointer progress = m_Log.StartProgress("Writing the truth");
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

  void WriteImage(const RasterOutput& raster, RasterWriter& writer)
  {
    writer.Label(raster.label);
    TileCost cost;
    cost.bytesPerPixel = Index{16} * raster.bands;
    const auto process = [&](const Rect& tile)
    {
      Pull(*raster.image, tile);
      writer.Write(*raster.image, tile);
    };
    StreamTiles(Context(), writer.Request().box, cost, {&writer}, "Simulating", process);
  }

  void RunEchoes()
  {
    if (m_Options.IsGiven("out") || m_Options.IsGiven("out2"))
    {
      throw Error("-scene ", m_Options.GetString("scene"),
                  " has no image. Give -outcphd, and form one with SARBackProjection.");
    }
    const SceneSettings scene = m_Scene.GetScene();
    const GroundModel ground = GroundOf(m_Scene.GetGrid());
    const EchoModel model(scene, ground, m_Scene.GetEchoes());
    m_Log.Note(model.Describe());
    Truth truth;
    truth.fields = {{"scr_db"}, {"speed"}, {"velocity", ObjectField::Type::Real, 4}};
    truth.count = scene.targets;
    truth.pixelsOf = [&](Index target) { return model.TrackOf(target); };
    truth.valuesOf = [&](Index target) {
      return std::vector<FieldValue>{model.ContrastOf(target), model.SpeedOf(target), model.RadialVelocityOf(target)};
    };
    OutputFiles files(Context(), /*inputFiles=*/{});
    const std::optional<std::filesystem::path> path = files.StageText("outcphd");
    WriteTruth(truth, ground, files);
    if (path)
    {
      const Progress::Pointer progress = m_Log.StartProgress("Simulating");
      const Threads threads = ThreadsOf(*progress);
      WriteCphd(*path, model.Collection(m_Options.GetMemoryLimit(), threads), threads,
                [&](double share) { progress->Advance(share); });
      progress->Finish();
    }
    files.Commit();
  }

  void Run() override
  {
    if (m_Scene.MakesEchoes())
    {
      RunEchoes();
      return;
    }
    if (m_Options.IsGiven("outcphd"))
    {
      throw Error("-outcphd is for -scene echoes or echopair. Choose one of those, or leave it out.");
    }
    const Simulated simulated = Simulate();
    const std::vector<RasterOutput>& rasters = simulated.rasters;
    if (rasters.size() == 1 && m_Options.IsGiven("out2"))
    {
      throw Error("-scene ", m_Options.GetString("scene"), " has one image. Leave out -out2, or choose a pair.");
    }

    const GroundModel ground =
        simulated.ground ? *simulated.ground
                         : GroundModel(Georeferencing::FromImage(*rasters[0].image), WholeImage(*rasters[0].image));
    OutputFiles files(Context(), simulated.inputFiles);
    std::vector<std::unique_ptr<RasterWriter>> writers;
    for (const RasterOutput& raster : rasters)
    {
      m_Outputs.Offer(raster.key, *raster.image);
      writers.push_back(
          files.OpenRaster(raster.key, ground, *raster.image, /*noData=*/std::nullopt, raster.bands, simulated.type));
    }
    WriteTruth(simulated.truth, ground, files);
    for (std::size_t index = 0; index < writers.size(); ++index)
    {
      if (writers[index])
      {
        WriteImage(rasters[index], *writers[index]);
      }
    }
    files.Commit();
  }

  SimulationOptions m_Scene{m_Options};
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSimulation)
