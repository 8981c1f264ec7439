// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARSimulationOptions.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARSimulation : public SimulationOptions
{
public:
  using Self = SARSimulation;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARSimulation, Application);

private:
  struct Truth
  {
    std::vector<ObjectField> fields;
    Index count;
    std::function<std::vector<TargetLayout::Pixel>(Index)> pixelsOf;
    std::function<std::vector<FieldValue>(Index)> valuesOf;
  };

  void DoInit() override
  {
    Describe(
        {"SARSimulation", "Simulates SAR images with known clutter and known targets.",
         "Makes a georeferenced scene of any size, to try a detector or to measure it. The clutter has a mean "
         "intensity of 1 before the ramp and the edge. Targets are steady echoes, added to the clutter at a random "
         "phase; they lie at random places and headings, and never touch. The same options and seed give the same "
         "pixels.",
         "Speckle is independent from pixel to pixel, and targets have no sidelobes.",
         "SARGMMDetection, SARIMPDetection, SARChangeDetection, SARTemporalDetection"});
    AddRasterOutput("out", "Scene", "On a north-up UTM grid. Of a pair, the fore channel or the earlier pass.",
                    Wrapper::ImagePixelType_float);
    AddRasterOutput("out2", "Second image", "Of a pair: the aft channel or the later pass.",
                    Wrapper::ImagePixelType_float);
    AddObjectOutput("outtruth", "Truth",
                    "The targets, with the fields of a detector's objects and scr_db in place of score and peak.");
    AddSceneOptions();
    AddMemoryLimit();
    SetExample({{"law", "k"}, {"looks", "4.4"}, {"targets", "12"}, {"out", "scene.tif"}, {"outtruth", "truth.gpkg"}});
  }

  template <class TImage>
  void AddImage(typename SceneImageSource<TImage>::Draw draw, unsigned bands = 1)
  {
    const auto source = SceneImageSource<TImage>::New();
    source->SetScene(GetGrid(), std::move(draw), bands);
    source->UpdateOutputInformation();
    m_Sources.emplace_back(source.GetPointer());
    m_Images.push_back({m_Images.empty() ? "out" : "out2", source->GetOutput(), bands});
  }

  Truth SimulateSingle()
  {
    const SceneModel model(GetScene());
    AddImage<FloatImage>([model](const Rect& row, float* pixels) { model.DrawAmplitudes(row, pixels); });
    return {{{"scr_db"}},
            model.Settings().targets,
            [model](Index target) { return model.Targets().PixelsOf(target); },
            [model](Index /*target*/) { return std::vector<FieldValue>{model.Settings().targetContrast}; }};
  }

  Truth SimulatePair(bool isDual)
  {
    const SceneSettings scene = GetScene();
    const PairSettings pair = GetPair();
    const PairModel model(scene, pair);
    for (const int image : {0, 1})
    {
      isDual ? AddImage<ComplexImage>([=](const Rect& row, ComplexPixel* pixels)
                                      { model.DrawChannel(image, row, pixels); })
             : AddImage<FloatImage>([=](const Rect& row, float* pixels) { model.DrawPass(image, row, pixels); });
    }
    const auto valuesOf = [=](Index target) -> std::vector<FieldValue>
    {
      return {scene.targetContrast,
              isDual ? FieldValue(pair.targetPhase) : (model.Vanishes(target) ? "vanish" : "appear")};
    };
    return {{{"scr_db"}, isDual ? ObjectField{"phase"} : ObjectField{"change", ObjectField::Type::Words}},
            scene.targets,
            [model](Index target) { return model.Targets().PixelsOf(target); },
            valuesOf};
  }

  Truth SimulateSequence(bool isStaring)
  {
    const SequenceSettings sequence = GetSequence();
    const SequenceModel model(GetScene(), sequence, isStaring);
    isStaring
        ? AddImage<ComplexImage>([=](const Rect& row, ComplexPixel* pixels) { model.DrawStaring(row, pixels); })
        : AddImage<BandsImage>([=](const Rect& row, float* pixels) { model.DrawFrames(row, pixels); }, sequence.frames);
    return {{{"scr_db"}, {"speed"}},
            GetScene().targets,
            [model](Index target) { return model.TrackOf(target); },
            [model](Index target) {
              return std::vector<FieldValue>{model.ContrastOf(target), model.SpeedOf(target)};
            }};
  }

  static void WriteTruth(const Truth& truth, ObjectWriter& writer, Progress& progress)
  {
    for (Index target = 0; target < truth.count; ++target)
    {
      std::optional<Blob> blob;
      for (const auto& [x, y] : truth.pixelsOf(target))
      {
        const sar::Run run{y, x, x};
        blob ? blob->Add(run) : void(blob.emplace(run));
      }
      writer.Write(*blob, truth.valuesOf(target));
      progress.Advance(static_cast<double>(target) / static_cast<double>(truth.count));
    }
    writer.Close();
    progress.Finish();
  }

  void Run() override
  {
    m_Sources.clear();
    m_Images.clear();
    const SceneKind kind = GetKind();
    const Truth truth = kind == SceneKind::Single
                            ? SimulateSingle()
                            : (kind < SceneKind::Frames ? SimulatePair(kind == SceneKind::Dual)
                                                        : SimulateSequence(kind == SceneKind::Staring));
    if (m_Images.size() == 1 && IsGiven("out2"))
    {
      throw Error("-scene ", GetParameterString("scene"), " has one image. Leave out -out2, or choose a pair.");
    }

    const GroundModel ground(Georeferencing::FromImage(*m_Images[0].image), WholeImage(*m_Images[0].image));
    StagedOutputs outputs({});
    std::vector<std::unique_ptr<RasterWriter>> writers;
    for (const auto& [key, image, bands] : m_Images)
    {
      Publish(key, image);
      writers.push_back(OpenRaster(key, outputs, ground, *image, std::nullopt, static_cast<int>(bands)));
    }
    if (const auto writer = OpenObjects("outtruth", outputs, ground, truth.fields))
    {
      WriteTruth(truth, *writer, *StartProgress("Writing the truth"));
    }
    for (std::size_t index = 0; index < writers.size(); ++index)
    {
      if (RasterWriter* writer = writers[index].get())
      {
        writer->Label(dynamic_cast<ComplexImage*>(m_Images[index].image) != nullptr ? "complex" : "amplitude");
        Stream(writer->Request().box, {0, Index{16} * m_Images[index].bands}, {writer}, "Simulating",
               [&](const Rect& tile)
               {
                 Pull(*m_Images[index].image, tile);
                 writer->Write(*m_Images[index].image, tile);
               });
      }
    }
    Commit(outputs);
  }

  struct Image
  {
    std::string key;
    AnyImage* image;
    unsigned bands;
  };
  std::vector<Image> m_Images;
  std::vector<itk::ProcessObject::Pointer> m_Sources;
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSimulation)
