// SPDX-License-Identifier: Apache-2.0
// A user's program against otbSARDetection.h of release 0.1.0. It names every type, function, member and choice there,
// and gives every argument and member in its place. Add to it; what is here must go on compiling as it stands.
#include "otbSARDetection.h"

#include <gtest/gtest.h>

#include <random>

namespace user
{
namespace
{

using namespace otb::sar;

static_assert(std::is_same_v<AmplitudeImage, otb::Image<float, 2>>);
static_assert(std::is_same_v<SingleLookImage, otb::Image<std::complex<float>, 2>>);
static_assert(std::is_same_v<StackImage, otb::VectorImage<float, 2>>);

constexpr unsigned Width = 96;
const itk::Index<2> Ship{{50, 40}};

/** Complex Gaussian clutter, of which `draw` makes the pixels. */
template <class TImage, class TDraw>
typename TImage::Pointer Clutter(unsigned seed, unsigned bands, const TDraw& draw)
{
  auto image = TImage::New();
  image->SetRegions(itk::Size<2>{{Width, Width}});
  image->SetNumberOfComponentsPerPixel(bands);
  image->Allocate();
  std::mt19937 random(seed);
  std::normal_distribution<float> part;
  for (unsigned index = 0; index < Width * Width * bands; ++index)
  {
    image->GetBufferPointer()[index] = draw(index, std::complex<float>{part(random), part(random)});
  }
  return image;
}

template <class TImage>
typename TImage::Pointer Amplitudes(unsigned seed, unsigned bands = 1)
{
  return Clutter<TImage>(seed, bands, [](unsigned /*index*/, std::complex<float> echo) { return std::abs(echo); });
}

SingleLookImage::Pointer Echoes(unsigned seed)
{
  return Clutter<SingleLookImage>(seed, 1, [](unsigned /*index*/, std::complex<float> echo) { return echo; });
}

template <class TImage>
auto AtShip(const Stage<TImage>& stage)
{
  const itk::ProcessObject::Pointer filter = stage.filter;
  TImage* output = stage.output;
  output->Update();
  EXPECT_EQ(output->GetSource().GetPointer(), filter.GetPointer());
  return output->GetPixel(Ship);
}

void ExpectTheShip(const DetectorStage& stage)
{
  EXPECT_EQ(AtShip<otb::Image<std::uint8_t>>(stage), 1);
  const otb::Image<float>* score = stage.score;
  EXPECT_GE(score->GetPixel(Ship), 4);
  const std::vector<std::string> findings = FindingsOf(*stage.filter);
  EXPECT_FALSE(findings.empty());
}

const DetectorSettings Settings{1e-4, 31, 11, 0, "calibrated"};

} // namespace

TEST(ReleasedHeader, MembersKeepTheirNamesAndPlaces)
{
  using std::tuple;
  const DetectorSettings detector{1e-3, 31, 11, 1, "published"};
  EXPECT_EQ(tuple(detector.pfa, detector.window, detector.guard, detector.opening, detector.estimator),
            tuple(1e-3, 31, 11, 1, "published"));
  const MoverSettings movers{2, "global", "s", "dpca", 0.1};
  EXPECT_EQ(tuple(movers.radius, movers.balance, movers.law, movers.statistic, movers.censor),
            tuple(2, "global", "s", "dpca", 0.1));
  const ChangeSettings changes{"both", 2, "uniform", 1.5};
  EXPECT_EQ(tuple(changes.direction, changes.radius, changes.law, changes.gain), tuple("both", 2, "uniform", 1.5));
  const TemporalSettings temporal{{5, 7}, 6, 8, 1, "threshold", "dark", "columns", 4, 2};
  EXPECT_EQ(tuple(temporal.lengths, temporal.gap, temporal.eta, temporal.radius, temporal.rule, temporal.polarity,
                  temporal.azimuth, temporal.threshold, temporal.maxShift),
            tuple(std::vector{5, 7}, 6, 8, 1, "threshold", "dark", "columns", 4, 2));
  const SubapertureSettings split{4, 0.5, 2, "columns"};
  EXPECT_EQ(tuple(split.frames, split.overlap, split.looks, split.azimuth), tuple(4, 0.5, 2, "columns"));
  const ResolvabilitySettings rating{{1, 2}, {3, 4}, 0.8, "columns", 1};
  EXPECT_EQ(tuple(rating.resolutions, rating.distances, rating.k, rating.azimuth, rating.radius),
            tuple(std::array{1.0, 2.0}, std::array{3.0, 4.0}, 0.8, "columns", 1));
}

TEST(ReleasedHeader, ReadsEachScale)
{
  const auto stored = Amplitudes<StackImage>(1, 3);
  itk::VariableLengthVector<float> pixel(3);
  pixel[0] = 100;
  pixel[1] = 3;
  pixel[2] = 4;
  stored->SetPixel(Ship, pixel);
  EXPECT_FLOAT_EQ(AtShip(ReadAmplitudes(stored, "amplitude")), 100);
  EXPECT_FLOAT_EQ(AtShip(ReadAmplitudes(stored, "intensity")), 10);
  EXPECT_NEAR(AtShip(ReadAmplitudes(stored, "db")), 1e5, 1);
  EXPECT_FLOAT_EQ(AtShip(ReadAmplitudes(stored, "iq", 1)), 5);
  EXPECT_TRUE(std::isnan(AtShip(ReadAmplitudes(stored, "amplitude", 2, 4))));
  EXPECT_THROW(ReadAmplitudes(stored, "no such scale"), std::runtime_error);
}

TEST(ReleasedHeader, DetectsInAmplitudes)
{
  const auto before = Amplitudes<AmplitudeImage>(1);
  const auto after = Amplitudes<AmplitudeImage>(2);
  after->SetPixel(Ship, 1000);
  ExpectTheShip(DetectWithMixture(after));
  ExpectTheShip(DetectWithMixture(after, Settings, 2));
  ExpectTheShip(DetectWithClassicalCFAR(after));
  for (const char* method : {"ca", "go", "so", "os", "gaussian", "lognormal", "weibull", "k"})
  {
    ExpectTheShip(DetectWithClassicalCFAR(after, Settings, method, 1));
  }
  ExpectTheShip(DetectChanges(before, after));
  ExpectTheShip(DetectChanges(before, after, Settings, {"appear", 0, "gamma", 1}));
  ExpectTheShip(DetectChanges(after, before, Settings, {"vanish", 0, "uniform"}));
  const DetectorStage published = DetectChanges(before, after, {1e-4, 31, 11, 0, "published"}, {"both", 1, "gaussian"});
  ExpectTheShip(published);
  const std::vector<std::string> warnings = WarningsOf(*published.filter);
  EXPECT_FALSE(warnings.empty());
}

TEST(ReleasedHeader, DetectsInAComplexPair)
{
  const auto fore = Echoes(1);
  const auto aft = Clutter<SingleLookImage>(
      2, 1, [&](unsigned index, std::complex<float> noise) { return fore->GetBufferPointer()[index] + 0.2F * noise; });
  fore->SetPixel(Ship, 20);
  aft->SetPixel(Ship, {0, 20});
  ExpectTheShip(DetectMovers(fore, aft));
  ExpectTheShip(DetectMovers(fore, aft, Settings, {1, "local", "s0", "imp", 0.01}));
  ExpectTheShip(DetectMovers(fore, aft, Settings, {1, "global", "chi2", "dpca"}));
  ExpectTheShip(DetectMovers(fore, aft, Settings, {1, "none", "s", "magphase"}));
  EXPECT_GT(AtShip(ComputeIMPMetric(fore, aft)), 5);
  // At a quarter turn, zeta is the pixel's power of 400 over the scene's 2.08, which its 9216 pixels give to 1 %.
  EXPECT_NEAR(AtShip(ComputeIMPMetric(fore, aft, {0, "none"})), 192, 10);
}

TEST(ReleasedHeader, DetectsInFrames)
{
  constexpr unsigned count = 50;
  const auto frames = Amplitudes<StackImage>(1, count);
  std::fill_n(frames->GetBufferPointer() + (Ship[1] * Width + Ship[0]) * count + count / 2, count / 2, 12);
  EXPECT_EQ(AtShip(MapTemporalKernel(frames)).Size(), count - 20 - 20 + 1);
  EXPECT_EQ(AtShip(MapTemporalKernel(frames, {{10}, 5})).Size(), count - 10 - 5 + 1);
  ExpectTheShip(DetectInSequence(frames, Settings, {{20}, 20, 10, 0, "threshold", "any", "rows", 9, 0.8}));
  ExpectTheShip(DetectInSequence(frames, Settings, {{10}, 10, 10, 0, "threshold", "bright", "columns"}));
  // One pixel alone makes no track.
  EXPECT_EQ(AtShip(DetectInSequence(frames)), 0);
  EXPECT_EQ(AtShip(DetectInSequence(frames, Settings, {{20}, 20, 10, 0, "neighbourhood", "dark"})), 0);
}

TEST(ReleasedHeader, SplitsAndRatesAnImage)
{
  const auto echoes = Echoes(1);
  EXPECT_EQ(AtShip(SplitSubapertures(echoes, {3, 0.5, 1, "rows"})).Size(), 3);
  EXPECT_EQ(AtShip(SplitSubapertures(echoes, {2, 0, 2, "columns"})).Size(), 2);
  // The default of 100 frames needs a longer image.
  EXPECT_THROW(SplitSubapertures(echoes).output->Update(), std::runtime_error);

  // Scatterers a tenth of a resolution apart are never resolved, and those ten apart always.
  const ResolvabilitySettings settings{{1, 1}, {0.1, 10}, 0.5, "rows", 2};
  const auto amplitudes = Amplitudes<AmplitudeImage>(1);
  for (const Stage<StackImage>& stage : {MapResolvability(echoes, settings), MapResolvability(amplitudes, settings)})
  {
    EXPECT_LT(AtShip(stage)[0], 0.01);
    EXPECT_GT(AtShip(stage)[1], 0.99);
  }
}

} // namespace user
