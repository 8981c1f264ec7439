// SPDX-License-Identifier: Apache-2.0
#include "otbSARAreaChangeImageFilter.h"
#include "otbSARBackProjectionImageFilter.h"
#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARClassicalCFARImageFilter.h"
#include "otbSARCombinedDetectionImageFilter.h"
#include "otbSARDetection.h"
#include "otbSARGMMDetectionImageFilter.h"
#include "otbSARIMPDetectionImageFilter.h"
#include "otbSARIMPMetricImageFilter.h"
#include "otbSARMedianReferenceImageFilter.h"
#include "otbSARResolvabilityImageFilter.h"
#include "otbSARSubaperturesImageFilter.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTemporalKernelImageFilter.h"
#include "otbSARTestImages.h"

#include <itkAddImageFilter.h>
#include <itkCastImageFilter.h>
#include <itkStreamingImageFilter.h>

#include <regex>

namespace otb::sar
{
namespace
{

struct Example
{
  SceneFilter::Pointer filter;
  /** A line of PrintSelf that shows a setting. */
  std::string printed;
};

template <class TFilter>
Example Made(const char* printed, const std::function<void(TFilter&)>& setUp)
{
  const auto filter = TFilter::New();
  filter->SetReporter(nullptr);
  setUp(*filter);
  return {filter.GetPointer(), printed};
}

/** One of each class, on inputs that are high enough to be generated in parts. With a gain of 0 they have no echo. */
std::vector<Example> EveryFilter(float gain)
{
  const Rect size{0, 0, 200, 3000};
  const FloatImage::Pointer first = SpeckleImage(size, 1, gain);
  const FloatImage::Pointer second = SpeckleImage(size, 2, gain);
  const auto fore = ImageOf<ComplexImage>(size);
  const auto aft = ImageOf<ComplexImage>(size);
  for (Index index = 0; index < size.Area(); ++index)
  {
    const ComplexPixel clutter = std::polar(first->GetBufferPointer()[index], 1000 * second->GetBufferPointer()[index]);
    fore->GetBufferPointer()[index] = clutter;
    aft->GetBufferPointer()[index] = clutter + std::polar(second->GetBufferPointer()[index] / 9, 999 * clutter.real());
  }
  std::vector<FloatImage::Pointer> frames;
  for (unsigned seed = 0; seed < 6; ++seed)
  {
    frames.push_back(SpeckleImage(size, 10 + seed, gain));
  }
  const auto withFrames = [&](auto& filter)
  {
    filter.SetFrames({frames.begin(), frames.end()});
    filter.SetKernel({{{2, 3}}});
  };
  const auto withPasses = [&](PassesFilter& filter)
  {
    filter.SetPasses(first, second);
    filter.SetDirection(ChangeDirection::Both);
    filter.SetRing({21, 5});
  };
  const auto withChannels = [&](auto& filter)
  {
    filter.SetChannels(fore, aft);
    filter.SetRadius(2);
  };
  const auto withInput = [&](AmplitudeDetector& filter)
  {
    filter.SetInput(first);
    filter.SetPfa(0.003);
    filter.SetRing({21, 5});
  };
  const auto combine = [&](CombinedDetectionImageFilter& filter)
  {
    const std::array detectors{GMMDetectionImageFilter::New(), GMMDetectionImageFilter::New()};
    detectors[0]->SetInput(first);
    detectors[1]->SetInput(second);
    filter.SetDetectors(detectors[0], detectors[1], /*needsBoth=*/true);
  };
  return {Made<GMMDetectionImageFilter>("Pfa: 0.003", withInput),
          Made<ClassicalCFARImageFilter>("Method: ca", withInput),
          Made<CombinedDetectionImageFilter>("NeedsBoth: 1", combine),
          Made<IMPMetricImageFilter>("Radius: 2", withChannels),
          Made<IMPDetectionImageFilter>("Law: s0", withChannels),
          Made<ChangeDetectionImageFilter>("Direction: both", withPasses),
          Made<AreaChangeImageFilter>("SmallestChange: unset", withPasses),
          Made<MedianReferenceImageFilter>("Resampled: 1",
                                           [&](auto& filter) {
                                             filter.SetPasses({first, second}, true);
                                           }),
          Made<TemporalKernelImageFilter>("Gap: 3", withFrames),
          Made<TemporalDetectionImageFilter>("Length: 2", withFrames),
          Made<ResolvabilityImageFilter>("Rule: exact", [&](auto& filter) { filter.SetInput(fore); }),
          Made<SubaperturesImageFilter>("Frames: 2",
                                        [&](auto& filter)
                                        {
                                          filter.SetInput(fore);
                                          filter.SetSettings({2});
                                        })};
}

std::string BytesOfOutputs(SceneFilter& filter)
{
  std::string bytes;
  for (const auto& output : filter.GetOutputs())
  {
    const auto add = [&](const auto* image)
    {
      if (image != nullptr)
      {
        const auto pixels = BufferOf(*image);
        bytes.append(reinterpret_cast<const char*>(pixels.data),
                     pixels.rect.Area() * pixels.components * sizeof(*pixels.data));
      }
    };
    add(dynamic_cast<MaskImage*>(output.GetPointer()));
    add(dynamic_cast<FloatImage*>(output.GetPointer()));
    add(dynamic_cast<BandsImage*>(output.GetPointer()));
  }
  return bytes;
}

template <class TException>
std::string MessageCaughtAs(const std::function<void()>& step)
{
  try
  {
    step();
  }
  catch (const TException& exception)
  {
    return exception.what();
  }
  return "Nothing was thrown.";
}

void ExpectPlainError(const std::function<void()>& step, const std::string& part = "")
{
  const std::string message = MessageCaughtAs<itk::ExceptionObject>(step);
  EXPECT_NE(message, "Nothing was thrown.");
  EXPECT_NE(message.find(part), std::string::npos) << message;
  EXPECT_FALSE(std::regex_search(message, std::regex("(^| )-[a-z]"))) << message;
  EXPECT_EQ(MessageCaughtAs<std::runtime_error>(step), message);
  EXPECT_EQ(MessageCaughtAs<std::exception>(step), message);
}

} // namespace

TEST(FilterClasses, PrintTheirSettingsAndShowProgressWithoutChangingAPixel)
{
  const std::vector<Example> plain = EveryFilter(1);
  const std::vector<Example> watched = EveryFilter(1);
  int filtersWithParts = 0;
  for (std::size_t index = 0; index < plain.size(); ++index)
  {
    SceneFilter& filter = *watched[index].filter;
    SCOPED_TRACE(filter.GetNameOfClass());
    EXPECT_NE(Text(filter).find(watched[index].printed), std::string::npos);
    std::vector<float> shares;
    Observe(filter, itk::ProgressEvent(), [&] { shares.push_back(filter.GetProgress()); });
    filter.UpdateStatistics();
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()) && shares.front() == 0 && shares.back() == 1);
    shares.clear();
    filter.Update();
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()) && shares.front() == 0 && shares.back() == 1);
    filtersWithParts += static_cast<int>(std::count(shares.begin(), shares.end(), 0.5F));
    plain[index].filter->Update();
    EXPECT_TRUE(BytesOfOutputs(filter) == BytesOfOutputs(*plain[index].filter));
    EXPECT_GE(BytesOfOutputs(filter).size(), 600000U);
  }
  EXPECT_GE(filtersWithParts, 9);
}

TEST(FilterClasses, StopWhenAbortedAndRunAgain)
{
  for (const Example& example : EveryFilter(1))
  {
    SceneFilter& filter = *example.filter;
    SCOPED_TRACE(filter.GetNameOfClass());
    bool aborts = true;
    Observe(filter, itk::ProgressEvent(), [&] { filter.SetAbortGenerateData(aborts); });
    EXPECT_THROW(filter.UpdateStatistics(), itk::ProcessAborted);
    aborts = false;
    filter.UpdateStatistics();
    aborts = true;
    EXPECT_THROW(filter.Update(), itk::ProcessAborted);
    aborts = false;
    filter.Update();
    EXPECT_GE(BytesOfOutputs(filter).size(), 600000U);
  }
}

TEST(FilterClasses, ThrowWhatEveryHandlerCatchesAndNameNoOption)
{
  for (const Example& example : EveryFilter(0))
  {
    SCOPED_TRACE(example.filter->GetNameOfClass());
    ExpectPlainError([&] { example.filter->Update(); });
  }
  const FloatImage::Pointer image = SpeckleImage({0, 0, 60, 60}, 1);
  DetectorSettings even;
  even.window = 10;
  ExpectPlainError([&] { DetectWithMixture(image, even).output->UpdateOutputInformation(); }, "an odd window from 3");
  ExpectPlainError([&] { DetectWithClassicalCFAR(image, {}, "best"); }, "no choice");
  ExpectPlainError([&] { ReadAmplitudes(ImageOf<BandsImage>({0, 0, 9, 9}), "db", 1).output->Update(); }, "component 1");
  const auto projection = BackProjectionImageFilter::New();
  projection->SetFileNames({"absent.cphd"});
  ExpectPlainError([&] { projection->Update(); }, "absent.cphd");
}

TEST(FilterClasses, GiveTheirSizeWithoutReadingAndWarnInPlainWords)
{
  const auto source = itk::CastImageFilter<FloatImage, FloatImage>::New();
  source->SetInput(SpeckleImage({0, 0, 300, 200}, 3));
  source->InPlaceOff();
  int reads = 0;
  Observe(*source, itk::StartEvent(), [&] { ++reads; });
  const auto filter = GMMDetectionImageFilter::New();
  filter->SetInput(source->GetOutput());
  filter->SetEstimator(Estimator::Published);
  Findings reported;
  filter->SetReporter([&](const Findings& findings) { reported.Add(findings); });
  filter->UpdateOutputInformation();
  EXPECT_EQ(WholeImage(*filter->GetScoreOutput()), (Rect{0, 0, 300, 200}));
  EXPECT_EQ(reads, 0);
  ASSERT_EQ(WarningsOf(*filter).size(), 1U);
  EXPECT_GT(reads, 0);
  filter->Update();
  ASSERT_EQ(reported.warnings.size(), 1U);
  EXPECT_NE(reported.warnings[0].find("Use the calibrated estimator"), std::string::npos) << reported.warnings[0];
}

TEST(FilterClasses, LeaveAnotherBranchTheRegionThatItAskedFor)
{
  const FloatImage::Pointer image = SpeckleImage({0, 0, 300, 900}, 4);
  using Copy = itk::CastImageFilter<FloatImage, FloatImage>;
  const std::array copies{Copy::New(), Copy::New()};
  copies[0]->SetInput(image);
  copies[1]->SetInput(copies[0]->GetOutput());
  std::for_each(copies.begin(), copies.end(), [](const auto& copy) { copy->InPlaceOff(); });
  const DetectorStage stage = DetectWithMixture(copies[1]->GetOutput());
  const auto sum = itk::AddImageFilter<FloatImage>::New();
  sum->InPlaceOff();
  sum->SetInput1(copies[0]->GetOutput());
  sum->SetInput2(stage.score);
  const auto streamer = itk::StreamingImageFilter<FloatImage, FloatImage>::New();
  streamer->SetInput(sum->GetOutput());
  streamer->Update();
  const DetectorStage alone = DetectWithMixture(image);
  alone.score->Update();
  Index wrong = 0;
  ForEachPixel(WholeImage(*image),
               [&](Index x, Index y)
               {
                 wrong += *BufferOf(*streamer->GetOutput()).At(x, y) !=
                          *BufferOf(*image).At(x, y) + *BufferOf(*alone.score).At(x, y);
               });
  EXPECT_EQ(wrong, 0);
}

TEST(Stage, LivesOnInAnOutputUntilThatIsDropped)
{
  const FloatImage::Pointer image = SpeckleImage({0, 0, 200, 200}, 5);
  *BufferOf(*image).At(70, 90) = 30;
  auto streamer = itk::StreamingImageFilter<MaskImage, MaskImage>::New();
  streamer->SetInput(DetectWithMixture(image).output);
  FloatImage::Pointer score;
  bool isDeleted = false;
  {
    const DetectorStage stage = DetectWithMixture(image);
    Observe(*stage.filter, itk::DeleteEvent(), [&] { isDeleted = true; });
    score = stage.score;
  }
  streamer->Update();
  score->Update();
  EXPECT_EQ(*BufferOf(*streamer->GetOutput()).At(70, 90), MaskDetection);
  EXPECT_GT(*BufferOf(*score).At(70, 90), 9);
  EXPECT_FALSE(isDeleted);
  score = nullptr;
  streamer = nullptr;
  EXPECT_TRUE(isDeleted);
  EXPECT_EQ(image->GetReferenceCount(), 1);
}

TEST(Stage, LeavesAComputedOutputItsPixelsWhateverBecomesOfTheInput)
{
  const FloatImage::Pointer image = SpeckleImage({0, 0, 200, 200}, 5);
  *BufferOf(*image).At(70, 90) = 30;
  MaskImage::Pointer mask;
  {
    const DetectorStage stage = DetectWithMixture(image);
    stage.output->Update();
    mask = stage.output;
  }
  *BufferOf(*image).At(70, 90) = 1;
  image->Modified();
  mask->Update();
  EXPECT_EQ(*BufferOf(*mask).At(70, 90), MaskDetection);
}

} // namespace otb::sar
