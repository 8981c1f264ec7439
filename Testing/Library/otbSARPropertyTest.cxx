// SPDX-License-Identifier: Apache-2.0
// What must hold for every detector, on random scenes.
#include "otbSARDetection.h"
#include "otbSARTestSupport.h"

#include <itkImageRegionSplitterMultidimensional.h>
#include <itkStreamingImageFilter.h>

namespace otb::sar
{
namespace
{

// Whole cells of every grid, so that a flip maps each grid onto itself.
constexpr Index Width = 192;
constexpr Index Height = 128;
constexpr unsigned FrameCount = 12;

struct Variation
{
  float gain = 1;
  bool flipsColumns = false;
  bool flipsRows = false;
  double pfa = 1e-2;
  unsigned pieces = 1;
  unsigned threads = 1;

  Index PlaceOf(Index pixel) const
  {
    return (flipsRows ? Height - 1 - pixel / Width : pixel / Width) * Width +
           (flipsColumns ? Width - 1 - pixel % Width : pixel % Width);
  }
};

struct Outcome
{
  std::vector<std::uint8_t> mask;
  std::vector<float> score;
};

/** The parameters are the detector and the seed. */
class Property : public testing::TestWithParam<std::tuple<std::string, unsigned>>
{
protected:
  /** Echoes of one textured ground, with targets and gaps, each with noise of its own. */
  Property()
  {
    std::mt19937 random(std::get<1>(GetParam()));
    std::normal_distribution<float> part;
    std::uniform_real_distribution<float> uniform;
    std::gamma_distribution<float> texture(2 + 8 * uniform(random));
    for (Index pixel = 0; pixel < Width * Height; ++pixel)
    {
      const ComplexPixel ground = std::sqrt(texture(random)) * ComplexPixel(part(random), part(random));
      const float chance = uniform(random);
      for (unsigned echo = 0; echo < FrameCount; ++echo)
      {
        const ComplexPixel value = ground + 0.5F * ComplexPixel(part(random), part(random));
        m_Echoes.push_back(chance < 0.01 ? LeftOut
                                         : value + ComplexPixel(0, chance > 0.999 && echo < 3 && echo != 1 ? 60 : 0));
      }
    }
  }

  /** In the scene's own orientation. */
  Outcome Detect(const Variation& variation) const
  {
    std::vector<itk::DataObject::Pointer> inputs;
    const DetectorStage stage = Connect(variation, inputs);
    stage.filter->SetNumberOfThreads(variation.threads);
    return {Streamed(stage.output, variation), Streamed(stage.score, variation)};
  }

  /** The root mean square difference of the scores that are not extrapolated. The same pixels must be tested. */
  static double Distance(const Outcome& one, const Outcome& other)
  {
    double squares = 0;
    for (std::size_t pixel = 0; pixel < one.score.size(); ++pixel)
    {
      EXPECT_EQ(one.score[pixel] < 0, other.score[pixel] < 0);
      squares += std::pow(std::min(one.score[pixel], 5.0F) - std::min(other.score[pixel], 5.0F), 2);
    }
    return std::sqrt(squares / static_cast<double>(one.score.size()));
  }

private:
  template <class TImage>
  const TImage* Input(const Variation& variation, unsigned first, std::vector<itk::DataObject::Pointer>& inputs) const
  {
    constexpr unsigned bands = std::is_same_v<TImage, StackImage> ? FrameCount : 1;
    const auto image = TImage::New();
    image->SetRegions(itk::Size<2>{{Width, Height}});
    image->SetNumberOfComponentsPerPixel(bands);
    image->Allocate();
    for (Index index = 0; index < Width * Height * bands; ++index)
    {
      const ComplexPixel value =
          variation.gain * m_Echoes[variation.PlaceOf(index / bands) * FrameCount + first + index % bands];
      if constexpr (std::is_same_v<TImage, SingleLookImage>)
      {
        image->GetBufferPointer()[index] = value;
      }
      else
      {
        image->GetBufferPointer()[index] = std::abs(value);
      }
    }
    inputs.emplace_back(image.GetPointer());
    return image;
  }

  DetectorStage Connect(const Variation& variation, std::vector<itk::DataObject::Pointer>& inputs) const
  {
    const std::string& name = std::get<0>(GetParam());
    const DetectorSettings settings{variation.pfa, 31};
    const auto amplitudes = [&](unsigned echo) { return Input<AmplitudeImage>(variation, echo, inputs); };
    if (name == "movers")
    {
      return DetectMovers(Input<SingleLookImage>(variation, 0, inputs), Input<SingleLookImage>(variation, 1, inputs),
                          settings);
    }
    if (name == "frames")
    {
      TemporalSettings temporal{{3}};
      temporal.rule = "threshold";
      return DetectInSequence(Input<StackImage>(variation, 0, inputs), settings, temporal);
    }
    if (name == "change")
    {
      return DetectChanges(amplitudes(1), amplitudes(0), settings, {"both", 1});
    }
    return name == "mixture" ? DetectWithMixture(amplitudes(0), settings)
                             : DetectWithClassicalCFAR(amplitudes(0), settings, name);
  }

  template <class TImage>
  static std::vector<typename TImage::PixelType> Streamed(TImage* image, const Variation& variation)
  {
    const auto streamer = itk::StreamingImageFilter<TImage, TImage>::New();
    streamer->SetInput(image);
    streamer->SetRegionSplitter(itk::ImageRegionSplitterMultidimensional::New());
    streamer->SetNumberOfStreamDivisions(variation.pieces);
    streamer->Update();
    std::vector<typename TImage::PixelType> pixels(Width * Height);
    for (Index pixel = 0; pixel < Width * Height; ++pixel)
    {
      pixels[variation.PlaceOf(pixel)] = streamer->GetOutput()->GetBufferPointer()[pixel];
    }
    return pixels;
  }

  std::vector<ComplexPixel> m_Echoes;
};

// A fit to 24,000 pixels knows the score at 1e-2 to 1 / sqrt(240) / ln 10 = 0.03. Rounding must stay well below that.
constexpr double RoundingDistance = 0.01;

TEST_P(Property, AGainChangesNothing)
{
  const Outcome plain = Detect({});
  EXPECT_LT(Distance(Detect({3.7e-6F}), plain), RoundingDistance);
  EXPECT_LT(Distance(Detect({1.3e6F}), plain), RoundingDistance);
}

TEST_P(Property, AFlippedSceneGivesTheFlippedResult)
{
  // The four parts of a ring form a pinwheel, which a mirror turns the other way, and a half turn does not.
  const bool isPinwheel = std::get<0>(GetParam()) == "go" || std::get<0>(GetParam()) == "so";
  const Outcome plain = Detect({});
  EXPECT_LT(Distance(Detect({1, true, true}), plain), RoundingDistance);
  EXPECT_LT(Distance(Detect({1, true, false}), plain), isPinwheel ? 0.1 : RoundingDistance);
}

TEST_P(Property, ALowerRateKeepsASubset)
{
  Outcome previous = Detect({1, false, false, 0.3});
  for (const double pfa : {1e-2, 1e-7})
  {
    const Outcome next = Detect({1, false, false, pfa});
    EXPECT_EQ(next.score, previous.score);
    EXPECT_TRUE(std::equal(next.mask.begin(), next.mask.end(), previous.mask.begin(), std::less_equal<>()));
    EXPECT_NE(next.mask, previous.mask);
    previous = next;
  }
}

TEST_P(Property, TilesAndThreadsChangeNoBit)
{
  const Outcome whole = Detect({});
  const Outcome split = Detect({1, false, false, 1e-2, 7 + 4 * std::get<1>(GetParam()), 3});
  EXPECT_EQ(split.mask, whole.mask);
  EXPECT_EQ(split.score, whole.score);
}

TEST_P(Property, EveryInstructionSetAgreesWithPlainCode)
{
  // The best target comes first, and the scalar one last.
  std::vector<Outcome> outcomes;
  OnEveryTarget([&] { outcomes.push_back(Detect({})); });
  for (const Outcome& outcome : outcomes)
  {
    EXPECT_LT(Distance(outcome, outcomes.back()), RoundingDistance);
  }
}

INSTANTIATE_TEST_SUITE_P(Detectors, Property,
                         testing::Combine(testing::Values("mixture", "movers", "change", "frames", "ca", "go", "so",
                                                          "os", "gaussian", "weibull", "k"),
                                          testing::Values(1U)));
INSTANTIATE_TEST_SUITE_P(OtherScenes, Property,
                         testing::Combine(testing::Values("mixture", "movers", "change", "frames"),
                                          testing::Values(2U)));

} // namespace
} // namespace otb::sar
