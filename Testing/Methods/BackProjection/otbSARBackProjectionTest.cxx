// SPDX-License-Identifier: Apache-2.0
#include "otbSARBackProjector.h"
#include "otbSARCphdWriter.h"
#include "otbSARFuzz.h"
#include "otbSARTestSupport.h"
#include "otbSARImageAccess.h"
#include "otbSARTestImages.h"

#include <unistd.h>

#include <fstream>
#include <regex>

namespace otb::sar
{
namespace
{

struct Pass
{
  const char* name;
  double range;
  /** In radians, as seen from the scene. */
  double aperture;
  double bandwidth;
  /** Over the default. */
  double spacing = 1;
  Index pulses = 96;
  Index samples = 120;
};

Vector3 Xyz(double x, double y, double z)
{
  return {std::array{x, y, z}.data()};
}

/** On an arc in a local frame, with a second antenna, a reference point that drifts, and frequencies that wander. */
Pulse PulseOfPass(const Pass& pass, Index number)
{
  const double share = (static_cast<double>(number) + 0.5) / static_cast<double>(pass.pulses) - 0.5;
  const auto antenna = [&](double angle)
  { return Xyz(std::cos(angle), std::sin(angle), 1) * (pass.range * M_SQRT1_2); };
  Pulse pulse;
  pulse.transmitter = antenna(0.6 + pass.aperture * share);
  pulse.receiver = antenna(0.61 + pass.aperture * share);
  pulse.reference = Xyz(0.3 * share, -0.2 * share, 0);
  pulse.time = 5 + share;
  pulse.samples = pass.samples - number % 3;
  pulse.frequencyStep = pass.bandwidth / static_cast<double>(pass.samples) * (1 + 0.01 * share);
  pulse.firstFrequency = 9.3e9 + pulse.frequencyStep * std::sin(static_cast<double>(number));
  pulse.swath = {-pulse.AmbiguousPath() / 2, pulse.AmbiguousPath() / 2};
  pulse.vector = number;
  return pulse;
}

/** White noise, so that every pixel counts alike and the edges of the band do too. */
PhaseHistory NoiseOf(const Pass& pass)
{
  std::mt19937 random(21);
  std::normal_distribution<float> part;
  const auto noise = std::make_shared<std::vector<ComplexPixel>>(pass.pulses * pass.samples);
  std::generate(noise->begin(), noise->end(), [&] { return ComplexPixel{part(random), part(random)}; });
  EchoChannel channel;
  for (Index number = 0; number < pass.pulses; ++number)
  {
    channel.pulses.push_back(PulseOfPass(pass, number));
  }
  channel.read = [noise, pass](const Pulse& pulse, Index first, Index count, ComplexPixel* samples)
  { std::copy_n(&noise->at(pulse.vector * pass.samples + first), count, samples); };
  PhaseHistory history;
  history.channels = {{"1", ""}};
  history.open = [channel](std::size_t /*index*/) { return channel; };
  return history;
}

BackProjector::Pointer FilterOf(const PhaseHistory& history, const ImagingSettings& settings = {})
{
  auto filter = BackProjector::New();
  filter->SetReporter(nullptr);
  filter->SetEchoes(history, settings);
  filter->UpdateOutputInformation();
  return filter;
}

/** Over the pulses from `first` up to `last`, with a Hamming weighting or none. */
std::complex<double> ExactSum(const EchoChannel& channel, Index first, Index last, const Vector3& point,
                              bool isWeighted)
{
  const auto weight = [&](Index index, Index count)
  {
    const double place = (static_cast<double>(index) + 0.5) / static_cast<double>(count);
    return (isWeighted ? 1 - 0.46 / 0.54 * std::cos(2 * M_PI * place) : 1) / static_cast<double>(count);
  };
  std::complex<double> sum;
  for (Index number = first; number < last; ++number)
  {
    const Pulse& pulse = channel.pulses[number];
    std::vector<ComplexPixel> samples(pulse.samples);
    channel.read(pulse, 0, pulse.samples, samples.data());
    const double delay = (pulse.PathTo(point) - pulse.PathTo(pulse.reference)) / SpeedOfLight;
    const std::complex<double> step = std::polar(1.0, 2 * M_PI * pulse.frequencyStep * delay);
    std::complex<double> phasor =
        weight(number - first, last - first) * std::polar(1.0, 2 * M_PI * pulse.firstFrequency * delay);
    for (Index sample = 0; sample < pulse.samples; ++sample, phasor *= step)
    {
      sum += weight(sample, pulse.samples) * phasor * std::complex<double>(samples[sample]);
    }
  }
  return sum;
}

/** Of random pixels of one frame, on every instruction set. */
void ExpectExactSum(const PhaseHistory& history, const ImagingSettings& settings, int frame, Index first, Index last,
                    double decibels)
{
  const auto filter = FilterOf(history, settings);
  const ImagingPlan& plan = filter->GetPlan();
  const Rect image = plan.Grid().Image();
  const Rect region = Rect{image.width / 3, image.height / 3, 70, 40}.Within(image);
  const EchoChannel channel = history.open(0);
  std::mt19937 random(1);
  std::vector<std::pair<Rect, std::complex<double>>> truths;
  for (int count = 0; count < 40; ++count)
  {
    const Rect pixel = region.Nth(static_cast<Index>(random() % region.Area()));
    const Point centre{static_cast<double>(pixel.x) + 0.5, static_cast<double>(pixel.y) + 0.5};
    truths.emplace_back(pixel, std::polar(1.0, -2 * M_PI * plan.CarrierOf(frame)(centre)) *
                                   ExactSum(channel, first, last, plan.Grid().PositionOf(centre),
                                            settings.weighting == Weighting::Hamming));
  }
  OnEveryTarget(
      [&]
      {
        filter->Modified();
        filter->UpdateOutputInformation();
        Pull(*filter->GetOutput(), region);
        double error = 0;
        double power = 0;
        for (const auto& [pixel, truth] : truths)
        {
          error += std::norm(std::complex<double>(BufferOf(*filter->GetOutput()).At(pixel.x, pixel.y)[frame]) - truth);
          power += std::norm(truth);
        }
        EXPECT_LT(10 * std::log10(error / power), decibels);
      });
}

TEST(BackProjection, IsTheExactSumAtAnyRangeAndSpacing)
{
  // The spacings call for one vector of the profile, for two, and for gathers. The close pass needs small blocks.
  for (const Pass& pass :
       {Pass{"orbit", 1e6, 0.05, 6e8}, Pass{"orbit, wide cells", 1e6, 5e-4, 5e6}, Pass{"aircraft", 1e4, 0.05, 6e8, 1.8},
        Pass{"coarse", 1e4, 0.05, 6e8, 6}, Pass{"close", 60, 0.05, 6e8}, Pass{"wide angle", 1e3, 1.2, 4e9},
        Pass{"tiny", 1e4, 0.05, 6e8, 1, 4, 5}})
  {
    SCOPED_TRACE(pass.name);
    const PhaseHistory history = NoiseOf(pass);
    const Geotransform transform = FilterOf(history)->GetPlan().Grid().GetGeoreferencing().transform;
    ImagingSettings settings;
    settings.spacing = {pass.spacing * std::hypot(transform.coefficients[1], transform.coefficients[4]),
                        pass.spacing * std::hypot(transform.coefficients[2], transform.coefficients[5])};
    ExpectExactSum(history, settings, 0, 0, pass.pulses, -45);
  }
}

TEST(BackProjection, OverlappingFramesAreTheSumsOfTheirOwnPulses)
{
  // 26 frames of 16 pulses that start 4 apart, in more than one group.
  const PhaseHistory history = NoiseOf({"", 1e4, 0.05, 6e8, 1, 116});
  ImagingSettings settings;
  settings.frames = 26;
  settings.overlap = 0.75;
  ASSERT_GT(FilterOf(history, settings)->GetPlan().GetApertures().Groups().size(), 1U);
  for (const Weighting weighting : {Weighting::None, Weighting::Hamming})
  {
    settings.weighting = weighting;
    for (const int frame : {0, 12, 13, 25})
    {
      // The filter's weights are means over a pulse, and these are taken at its middle.
      ExpectExactSum(history, settings, frame, Index{4} * frame, Index{4} * frame + 16, -43);
    }
  }
}

TEST(BackProjection, NoBitDependsOnRegionsBatchesOrThreads)
{
  const PhaseHistory history = NoiseOf({"", 1e4, 0.05, 6e8});
  ImagingSettings settings;
  settings.frames = 7;
  settings.overlap = 0.3;
  const auto whole = FilterOf(history, settings);
  whole->SetNumberOfThreads(1);
  whole->Update();
  const auto part = FilterOf(history, settings);
  part->SetNumberOfThreads(3);
  part->SetPulseMemory(60000);
  part->UpdateOutputInformation();
  const Rect region{37, 3, 70, 9};
  Pull(*part->GetOutput(), region);
  for (Index y = region.y; y < region.Bottom(); ++y)
  {
    const ComplexPixel* row = BufferOf(*part->GetOutput()).At(region.x, y);
    EXPECT_TRUE(std::equal(row, row + 7 * region.width, BufferOf(*whole->GetOutput()).At(region.x, y)));
  }
}

TEST(BackProjection, GotchaIsTheExactSum)
{
  const std::string folder = Text(CPLGetConfigOption("SARDETECTION_DATA", ""), "/gotcha");
  if (folder == "/gotcha")
  {
    GTEST_SKIP() << "SARDetection_DATA_DIR is not set";
  }
  for (const char* name : {"", "/pass1-cf8.cphd", "/pass1-ci4.cphd"})
  {
    SCOPED_TRACE(name);
    ExpectExactSum(OpenPhaseHistory({folder + name}), {}, 0, 0, 469, -35);
  }
}

/** A file of 6 pulses of 8 samples, as its XML, its PVP and its signal. */
class CphdFuzz : public testing::Test
{
protected:
  const std::string m_Path = testing::TempDir() + "sardetection-" + std::to_string(getpid()) + ".cphd";
  std::array<std::string, 3> m_Blocks;

  void SetUp() override
  {
    const GroundAxes axes = GroundAxes::NorthUp(EarthCentred({{10, 50}}), true);
    const auto vectorOf = [&](std::size_t /*channel*/, Index number)
    {
      Pulse pulse = PulseOfPass({"", 1e4, 0.05, 6e8, 1, 6, 8}, 0);
      pulse.time = 1 + static_cast<double>(number);
      pulse.reference = axes.centre;
      pulse.receiver = pulse.transmitter = axes.At({-7000, 100 * pulse.time}) + axes.Up() * 7000.0;
      return SpotlightCollection::Vector{pulse, 1e-4, axes.top * 100.0, axes.top * 100.0};
    };
    WriteCphd(m_Path,
              {"x",
               {"1"},
               6,
               {axes.right, axes.top},
               {1, 1},
               vectorOf,
               [](std::size_t /*channel*/, Index /*pulse*/, ComplexPixel* samples) { std::fill_n(samples, 8, 1); }},
              Threads(), [](double /*share*/) {});
    const std::string bytes = Text(std::ifstream(m_Path, std::ios::binary).rdbuf());
    const std::size_t signal = bytes.size() - sizeof(ComplexPixel) * 6 * 8;
    const std::size_t pvp = signal - std::size_t{6} * 216;
    const std::size_t xml = bytes.find("<CPHD");
    m_Blocks = {bytes.substr(xml, bytes.find("</CPHD>") + 7 - xml), bytes.substr(pvp, signal - pvp),
                bytes.substr(signal)};
  }

  void TearDown() override
  {
    std::filesystem::remove(m_Path);
  }

  static std::string HeaderOf(const std::array<std::string, 3>& blocks)
  {
    std::string header = "CPHD/1.1.0\n";
    std::size_t offset = 300;
    for (std::size_t index = 0; index < blocks.size(); offset += blocks[index++].size())
    {
      const char* name = std::array{"XML", "PVP", "SIGNAL"}[index];
      header += Text(name, "_BLOCK_SIZE := ", blocks[index].size(), "\n", name, "_BLOCK_BYTE_OFFSET := ", offset, "\n");
    }
    return header + "\f\n";
  }

  /** No pixel may be infinite. */
  void Form(std::string header, const std::array<std::string, 3>& blocks) const
  {
    header.resize(300);
    std::ofstream(m_Path, std::ios::binary) << header << blocks[0] << blocks[1] << blocks[2];
    const auto filter = FilterOf(OpenPhaseHistory({m_Path}));
    const Rect image = filter->GetPlan().Grid().Image();
    Pull(*filter->GetOutput(), {image.width / 2, image.height / 2, 1, 1});
    EXPECT_FALSE(std::isinf(std::abs(*filter->GetOutput()->GetBufferPointer())));
  }
};

TEST_F(CphdFuzz, Header)
{
  Fuzz(300, {HeaderOf(m_Blocks)}, [&](const std::string& header) { Form(header, m_Blocks); });
}

TEST_F(CphdFuzz, Xml)
{
  // With a dwell that slides, and then with each value replaced in turn.
  std::vector<std::string> seeds{m_Blocks[0]};
  const std::string sliding = std::regex_replace(m_Blocks[0], std::regex("</CODTimePoly>"),
                                                 R"(<Coef exponent1="0" exponent2="1">0.5</Coef>$&)");
  const std::array values{"-1", "0", "1e300", "3", "2147483647", "1e-300", "1e7"};
  for (std::size_t end = sliding.find("</"); end != std::string::npos; end = sliding.find("</", end + 1))
  {
    const std::size_t start = sliding.rfind('>', end) + 1;
    if (start < end)
    {
      seeds.push_back(std::string(sliding).replace(start, end - start, values[seeds.size() % values.size()]));
    }
  }
  Fuzz(600, seeds,
       [&](const std::string& xml)
       {
         const std::array blocks{xml, m_Blocks[1], m_Blocks[2]};
         Form(HeaderOf(blocks), blocks);
       });
}

TEST_F(CphdFuzz, Vectors)
{
  // The first two bytes of a number hold its sign and its exponent.
  std::mt19937 random(2);
  Fuzz(600, {"unused"},
       [&](const std::string& /*text*/)
       {
         std::array blocks = m_Blocks;
         for (int edit = 0; edit < 3; ++edit)
         {
           std::string& block = blocks[edit == 0 ? 2 : 1];
           block[random() % (block.size() / 8) * 8 + random() % 3] = static_cast<char>(random());
         }
         Form(HeaderOf(blocks), blocks);
       });
}

} // namespace
TEST(BackProjection, StopsWhenAborted)
{
  const auto filter = FilterOf(NoiseOf({"aircraft", 1e4, 0.05, 6e8}));
  Observe(*filter, itk::ProgressEvent(), [&] { filter->AbortGenerateDataOn(); });
  EXPECT_THROW(filter->Update(), itk::ProcessAborted);
}

} // namespace otb::sar
