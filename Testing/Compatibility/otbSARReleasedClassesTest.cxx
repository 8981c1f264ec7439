// SPDX-License-Identifier: Apache-2.0
// A user's program against the classes of release 0.2.0. It sets every setting, takes every output, and derives from
// each base that is meant for it. Add to it; what is here must go on compiling as it stands.
#include "otbSARAreaChangeImageFilter.h"
#include "otbSARBackProjectionImageFilter.h"
#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARClassicalCFARImageFilter.h"
#include "otbSARCombinedDetectionImageFilter.h"
#include "otbSARDetectorApplication.h"
#include "otbSARGMMDetectionImageFilter.h"
#include "otbSARIMPDetectionImageFilter.h"
#include "otbSARIMPMetricImageFilter.h"
#include "otbSARMedianReferenceImageFilter.h"
#include "otbSARResolvabilityImageFilter.h"
#include "otbSARStatisticDetector.h"
#include "otbSARSubaperturesImageFilter.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTemporalKernelImageFilter.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace user_of_classes
{
namespace
{

using namespace otb::sar;

constexpr Index Side = 96;
const itk::Index<2> Target{{50, 40}};

ComplexImage::Pointer Field(unsigned seed, ComplexPixel target = 0, float ownShare = 1)
{
  auto image = ComplexImage::New();
  image->SetRegions(itk::Size<2>{{Side, Side}});
  image->Allocate();
  std::array randoms{std::mt19937(0), std::mt19937(seed)};
  std::array<std::normal_distribution<float>, 2> parts;
  const auto draw = [&](int index) { return ComplexPixel{parts[index](randoms[index]), parts[index](randoms[index])}; };
  std::generate_n(image->GetBufferPointer(), Side * Side,
                  [&] { return (1 - ownShare) * draw(0) + ownShare * draw(1); });
  image->SetPixel(Target, image->GetPixel(Target) + target);
  return image;
}

FloatImage::Pointer Moduli(unsigned seed, float target = 0)
{
  const ComplexImage::Pointer field = Field(seed, target);
  auto image = FloatImage::New();
  image->SetRegions(ToRegion(*field, WholeImage(*field)));
  image->Allocate();
  std::transform(BufferOf(*field).data, BufferOf(*field).At(0, Side), BufferOf(*image).data,
                 [](ComplexPixel value) { return std::abs(value); });
  return image;
}

template <class TImage>
auto AtTarget(TImage* output)
{
  output->Update();
  return output->GetPixel(Target);
}

void ExpectTarget(CFARImageFilter& detector)
{
  detector.SetPfa(1e-4);
  detector.SetRing({31, 11});
  detector.SetOpeningRadius(0);
  detector.SetEstimator(Estimator::Calibrated);
  detector.SetOutputEnabled(detector.GetThresholdOutput(), true);
  Findings reported;
  detector.SetReporter([&](const Findings& findings) { reported.Add(findings, "A prefix: "); });
  detector.UpdateStatistics();
  EXPECT_EQ(reported.notes.size(), detector.GetFindings().notes.size());
  EXPECT_EQ(AtTarget(detector.GetMaskOutput()), MaskDetection);
  EXPECT_GE(AtTarget(detector.GetScoreOutput()), 4);
  EXPECT_TRUE(detector.HasLocalThreshold() && detector.ScoresAreProbabilities());
  EXPECT_GT(AtTarget(detector.GetThresholdOutput()), 0);
  detector.SetReporter(nullptr);
}

class PlainStatistic : public StatisticDetector
{
public:
  using Self = PlainStatistic;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

private:
  int StatisticRadius() const override
  {
    return 0;
  }

  void ComputeStatistic(const PlaneView<const float>& amplitudes, const PlaneView<float>& statistic) const override
  {
    CopyPixels(amplitudes, statistic, statistic.rect);
  }

  std::optional<ClutterLaw> Law() const override
  {
    return ClutterLaw{"Rayleigh", {}, [](const std::vector<double>& /*parameters*/, double x) { return -x * x; }};
  }
};

/** It takes the power of the clutter from one row. */
class OwnThresholds : public AmplitudeDetector
{
public:
  using Self = OwnThresholds;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

private:
  Findings Fit() override
  {
    const Scene scene = SceneOfInputs([this] { return Amplitudes(); });
    const float* row = scene.read({0, 0, scene.image.width, 1}).At(0, 0);
    m_Power = std::inner_product(row, row + scene.image.width, row, 0.0F) / static_cast<float>(scene.image.width);
    CheckRange("The power", m_Power, 1e-30, 1e30);
    return {{Text("Power: ", Fixed(m_Power, 1))}, {}};
  }

  Index DetectionMargin() const override
  {
    return 0;
  }

  Index DetectionBytesPerPixel() const override
  {
    return 0;
  }

  void Detect(const Rect& region, const Decisions& decisions) override
  {
    const auto detect = [&](const Rect& row)
    {
      const Plane<float> scores(row);
      std::transform(Amplitudes().At(row.x, row.y), Amplitudes().At(row.Right(), row.y), scores.data,
                     [&](float amplitude) { return amplitude * amplitude / m_Power / std::log(10.0F); });
      decisions.SetFromScores(row, scores.data, GetPfa());
      decisions.SetThresholds(row, [&](Index /*pixel*/)
                              { return 10 * std::log10(-std::log(static_cast<float>(GetPfa()))); });
    };
    ThreadsOf(*this).ForEachRow(region, detect);
  }

  float m_Power = 1;
};

class OwnApplication : public DetectorApplication
{
public:
  using Self = OwnApplication;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(OwnApplication, DetectorApplication);

private:
  Help Describe() const override
  {
    return {"OwnApplication", "A summary.", "A description.", "Limitations.", "References.", "Authors"};
  }

  void AddOptions() override
  {
    AddNumber("count", "Count", 2, "A whole number.");
    AddNumber("looks", "Looks", 1.5, "A real number.");
    AddChoices("kind", "Kind", "A choice.", {{"one", "The first"}, {"two", "The second"}});
    AddFlag("flag", "Flag", "A flag.");
  }

  AmplitudeDetector::Pointer MakeDetector() const override
  {
    const auto filter = ClassicalCFARImageFilter::New();
    filter->SetLooks(GetInteger("count", 1, 9) * GetReal("looks", 1, 9));
    filter->SetTakesIntensity(GetFlag("flag") || GetChoice("kind") == "two");
    return filter.GetPointer();
  }
};

} // namespace

TEST(ReleasedClasses, DetectInOneImageAndInTwo)
{
  const FloatImage::Pointer image = Moduli(1, 100);
  const auto mixture = GMMDetectionImageFilter::New();
  mixture->SetComponents(GMMDetectionImageFilter::DefaultComponents);
  const auto classical = ClassicalCFARImageFilter::New();
  classical->SetLooks(1);
  classical->SetTakesIntensity(false);
  for (const AmplitudeDetector::Pointer& detector :
       std::vector<AmplitudeDetector::Pointer>{mixture.GetPointer(), classical.GetPointer(),
                                               PlainStatistic::New().GetPointer(), OwnThresholds::New().GetPointer()})
  {
    detector->SetInput(image);
    ExpectTarget(*detector);
  }
  for (const CFARMethod method :
       {CFARMethod::GreatestOf, CFARMethod::SmallestOf, CFARMethod::OrderedStatistic, CFARMethod::Gaussian,
        CFARMethod::LogNormal, CFARMethod::Weibull, CFARMethod::K, CFARMethod::CellAveraging})
  {
    classical->SetMethod(method);
    ExpectTarget(*classical);
  }
  const auto combined = CombinedDetectionImageFilter::New();
  combined->SetDetectors(mixture, classical, /*needsBoth=*/false);
  ExpectTarget(*combined);

  const auto application = OwnApplication::New();
  application->Init();
  EXPECT_EQ(application->GetParameterString("kind"), "one");
}

TEST(ReleasedClasses, DetectChanges)
{
  const std::array passes{Moduli(1), Moduli(2), Moduli(3, 100)};
  const auto median = MedianReferenceImageFilter::New();
  median->SetPasses({passes[0], passes[1]}, /*areResampled=*/false);
  const auto difference = ChangeDetectionImageFilter::New();
  difference->SetPasses(median->GetReferenceOutput(), passes[2]);
  difference->SetGain(1);
  difference->SetResampled(false);
  difference->SetRadius(0);
  for (const auto& [law, direction] : {std::pair{DifferenceLaw::Gamma, ChangeDirection::Appear},
                                       {DifferenceLaw::Homogeneous, ChangeDirection::Both},
                                       {DifferenceLaw::Gaussian, ChangeDirection::Appear}})
  {
    difference->SetLaw(law);
    difference->SetDirection(direction);
    ExpectTarget(*difference);
  }
  EXPECT_GT(AtTarget(difference->GetDifferenceOutput()), 5000);

  const auto areas = AreaChangeImageFilter::New();
  areas->SetPasses(passes[0], passes[1]);
  areas->SetDirection(ChangeDirection::Vanish);
  areas->SetSmallestChange(3);
  areas->SetPfa(AreaChangeImageFilter::DefaultSeedPfa);
  EXPECT_EQ(AtTarget(areas->GetMaskOutput()), MaskClutter);
}

TEST(ReleasedClasses, DetectMovers)
{
  const ComplexImage::Pointer fore = Field(1, 20, 0.1F);
  const ComplexImage::Pointer aft = Field(2, {0, 20}, 0.1F);
  const auto detector = IMPDetectionImageFilter::New();
  detector->SetChannels(fore, aft);
  detector->SetRadius(IMPDetectionImageFilter::DefaultRadius);
  detector->SetCensoredShare(IMPDetectionImageFilter::DefaultCensoredShare);
  for (const auto& [statistic, law, balancing] : {std::tuple{MoverStatistic::IMP, IMPLaw::S0, Balancing::Local},
                                                  {MoverStatistic::DPCA, IMPLaw::ChiSquare, Balancing::Global},
                                                  {MoverStatistic::MagnitudePhase, IMPLaw::S, Balancing::None}})
  {
    detector->SetStatistic(statistic);
    detector->SetLaw(law);
    detector->SetBalancing(balancing);
    ExpectTarget(*detector);
  }
  const auto metric = IMPMetricImageFilter::New();
  metric->SetChannels(fore, aft);
  EXPECT_GT(std::min(AtTarget(metric->GetMetricOutput()), AtTarget(metric->GetMagnitudeOutput())), 5);
  EXPECT_NEAR(std::abs(AtTarget(metric->GetPhaseOutput())), M_PI / 2, 0.3);
  EXPECT_GT(AtTarget(metric->GetCoherenceOutput()), 0.9);
}

TEST(ReleasedClasses, DetectInFrames)
{
  std::vector<FloatImage::Pointer> frames;
  for (unsigned frame = 0; frame < 30; ++frame)
  {
    frames.push_back(Moduli(frame + 1, frame < 15 ? 0 : 12));
  }
  const KernelSettings kernel{{WindowPair{10, 10}}, 10, 0};
  const auto map = TemporalKernelImageFilter::New();
  map->SetFrames({frames.begin(), frames.end()});
  map->SetKernel(kernel);
  map->SetLevelsFrames(true);
  EXPECT_EQ(AtTarget(map->GetMapOutput()).Size(), 11);
  EXPECT_EQ(map->GetFrameCount(), 30);

  const auto detector = TemporalDetectionImageFilter::New();
  detector->SetFrames({frames.begin(), frames.end()});
  detector->SetKernel(kernel);
  detector->SetGreatestShift(TemporalDetectionImageFilter::DefaultGreatestShift);
  detector->SetDecision({TemporalRule::Threshold, Polarity::Any, Axis::Rows, 9});
  ExpectTarget(*detector);
  EXPECT_EQ(AtTarget(detector->GetMapOutput()).Size(), 11);
  detector->SetDecision({TemporalRule::Neighbourhood, Polarity::Dark, Axis::Columns});
  EXPECT_EQ(AtTarget(detector->GetMaskOutput()), MaskClutter);
  detector->SetDecision({TemporalRule::Threshold, Polarity::Bright});
  EXPECT_GT(AtTarget(detector->GetTimeOutput()), 0);
}

TEST(ReleasedClasses, SplitRateAndFormImages)
{
  const ComplexImage::Pointer image = Field(1);
  const auto split = SubaperturesImageFilter::New();
  split->SetInput(image);
  split->SetSettings({2, 0, 1, Axis::Rows, 0, 1, /*isAtBaseband=*/true});
  split->UpdateOutputInformation();
  EXPECT_EQ(split->GetFramesOutput()->GetNumberOfComponentsPerPixel(), 2);
  EXPECT_EQ(split->GetStep()[0], 1);

  const auto rating = ResolvabilityImageFilter::New();
  rating->SetInput(image);
  for (const DipRule rule : {DipRule::Exact, DipRule::Midpoint, DipRule::Fast})
  {
    rating->SetSettings({{1, 1}, {10, 10}, 0.9, 0.5, rule, Axis::Rows, 2});
    EXPECT_GT(AtTarget(rating->GetProbabilityOutput())[0], 0.9);
  }
  EXPECT_GT(AtTarget(rating->GetDistanceOutput())[0], 1);
  EXPECT_LT(AtTarget(rating->GetCorrelationOutput())[0], 0.3);
  EXPECT_NEAR(AtTarget(rating->GetLooksOutput()), 1, 0.2);

  const auto projection = BackProjectionImageFilter::New();
  projection->SetFileNames({"no such file.cphd"});
  projection->SetPulseMemory(1 << 20);
  for (const Weighting weighting : {Weighting::None, Weighting::Taylor, Weighting::Hamming})
  {
    projection->SetSettings({0, 1, 0, weighting, Point{1, 1}, Point{1, 1}, Point{9, 9}, Point{3, 54}, Point{}, 0});
    EXPECT_THROW(projection->Update(), itk::ExceptionObject);
  }
  EXPECT_TRUE(projection->GetFindings().notes.empty());
}

} // namespace user_of_classes
