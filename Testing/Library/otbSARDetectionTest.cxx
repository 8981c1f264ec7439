// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetection.h"
#include "otbSARTestSupport.h"

#include <itkStreamingImageFilter.h>

namespace otb::sar
{
namespace
{

constexpr int Side = 200;
const itk::Index<2> Target{{120, 80}};

template <class TImage>
typename TImage::Pointer Filled(const std::function<typename TImage::InternalPixelType(std::size_t)>& draw,
                                unsigned bands = 1)
{
  auto image = TImage::New();
  image->SetRegions(itk::Size<2>{{Side, Side}});
  image->SetNumberOfComponentsPerPixel(bands);
  image->Allocate();
  for (std::size_t index = 0; index < std::size_t{Side} * Side * bands; ++index)
  {
    image->GetBufferPointer()[index] = draw(index);
  }
  return image;
}

void ExpectTheTargetAlone(const DetectorStage& stage)
{
  const auto streamer = itk::StreamingImageFilter<otb::Image<std::uint8_t>, otb::Image<std::uint8_t>>::New();
  streamer->SetInput(stage.output);
  streamer->Update();
  const std::uint8_t* mask = streamer->GetOutput()->GetBufferPointer();
  EXPECT_EQ(streamer->GetOutput()->GetPixel(Target), 1);
  EXPECT_LE(std::count(mask, mask + Index{Side} * Side, 1), 9);
  EXPECT_FALSE(FindingsOf(*stage.filter).empty());
}

} // namespace

TEST(Library, EveryFilterPrintsItsSettings)
{
  const auto expectLines = [](const auto& stage, const std::vector<std::string>& lines)
  {
    std::ostringstream text;
    stage.filter->Print(text);
    for (const std::string& line : lines)
    {
      EXPECT_NE(text.str().find(" " + line + "\n"), std::string::npos) << line << " is not in:\n" << text.str();
    }
  };
  const auto amplitudes = AmplitudeImage::New();
  const auto echoes = SingleLookImage::New();
  const auto frames = StackImage::New();
  expectLines(DetectWithMixture(amplitudes, {0.01, 31, 7, 0, "published"}, 2),
              {"Pfa: 0.01", "Window: 31", "Guard: 7", "Estimator: published", "Components: 2"});
  expectLines(DetectWithClassicalCFAR(amplitudes, {}, "k"), {"Window: 101", "Method: k", "Looks: unset"});
  expectLines(ComputeIMPMetric(echoes, echoes, {2, "none"}), {"Radius: 2", "Balancing: none"});
  expectLines(DetectMovers(echoes, echoes, {}, {3, "global", "s", "dpca"}),
              {"Window: 101", "Radius: 3", "Law: s", "Statistic: dpca"});
  expectLines(DetectChanges(amplitudes, amplitudes, {}, {"both", 0, "uniform", 1.5}),
              {"Direction: both", "Law: uniform", "Gain: 1.5"});
  expectLines(MapTemporalKernel(frames, {{5, 7}}), {"Length: 5", "Length: 7", "LevelsFrames: 0"});
  expectLines(DetectInSequence(frames), {"Pfa: 0.0003", "Length: 20", "Rule: neighbourhood"});
  expectLines(SplitSubapertures(echoes, {4, 0, 1, "columns"}), {"Frames: 4", "Azimuth: columns"});
  expectLines(MapResolvability(echoes, {{1, 2}, {3, 4}}), {"AzimuthResolution: 2", "RangeDistance: 3"});
}

TEST(Library, EveryFilterRunsInAPipeline)
{
  std::mt19937 random(1);
  std::normal_distribution<float> part;
  const auto gaussian = [&](std::size_t /*index*/) { return ComplexPixel{part(random), part(random)}; };
  const auto fore = Filled<SingleLookImage>(gaussian);
  const auto aft = Filled<SingleLookImage>([&](std::size_t index)
                                           { return fore->GetBufferPointer()[index] + 0.2F * gaussian(index); });
  fore->SetPixel(Target, 30);
  aft->SetPixel(Target, {0, 1});
  const auto modulus = [](const auto& image)
  { return Filled<AmplitudeImage>([&](std::size_t index) { return std::abs(image->GetBufferPointer()[index]); }); };
  const auto bright = modulus(fore);
  const auto plain = modulus(aft);
  const auto frames = Filled<StackImage>(
      [&](std::size_t index)
      { return std::abs(gaussian(index)) + (index / 50 == 80 * Side + 120 && index % 50 > 25 ? 9.0F : 0.0F); },
      50);

  ExpectTheTargetAlone(DetectWithMixture(bright));
  ExpectTheTargetAlone(DetectWithClassicalCFAR(bright, {1e-8, 41}, "os"));
  ExpectTheTargetAlone(DetectMovers(fore, aft));
  ExpectTheTargetAlone(DetectChanges(bright, plain, {}, {"vanish"}));
  TemporalSettings temporal;
  temporal.rule = "threshold";
  ExpectTheTargetAlone(DetectInSequence(frames, {1e-7}, temporal));
  EXPECT_THROW(DetectWithClassicalCFAR(bright, {}, "none"), std::runtime_error);

  const auto metric = ComputeIMPMetric(fore, aft);
  metric.output->Update();
  EXPECT_GT(metric.output->GetPixel(Target), 20 * metric.output->GetPixel({{50, 50}}));
  const auto map = MapTemporalKernel(frames);
  map.output->Update();
  EXPECT_GT(map.output->GetPixel(Target)[5], 5 * map.output->GetPixel({{50, 50}})[5]);
  const auto split = SplitSubapertures(fore, {4});
  split.output->Update();
  EXPECT_NEAR(split.output->GetPixel({{120, 40}})[2], 13, 4);
  const auto resolved = MapResolvability(aft.GetPointer(), {{1, 1}, {1.5, 1.5}, 0.8});
  resolved.output->Update();
  EXPECT_NEAR(resolved.output->GetPixel(Target)[1], 0.59, 0.03);
}

} // namespace otb::sar
