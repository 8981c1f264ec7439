// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARPhaseHistory.h"

#include <matio.h>
#include <unistd.h>

#include <fstream>

namespace otb::sar
{
namespace
{

/** A file of 2 pulses of 3 samples. */
class GotchaFiles : public testing::TestWithParam<matio_compression>
{
protected:
  const std::string m_Path = testing::TempDir() + "sardetection-" + std::to_string(getpid()) + ".mat";

  void SetUp() override
  {
    std::array real{1.0, 2.0, 3.0, 4.0, 5.0, 6.0};
    std::array imaginary{-1.0, -2.0, -3.0, -4.0, -5.0, -6.0};
    mat_complex_split_t samples{real.data(), imaginary.data()};
    std::array frequencies{9e9, 9.1e9, 9.2e9};
    std::array<std::array<double, 2>, 3> axes{{{7000, 7000}, {0, 1}, {7100, 7100}}};
    const auto matrix = [](const char* name, std::array<std::size_t, 2> shape, void* values, int flags = 0)
    { return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(), values, flags); };
    std::array<matvar_t*, 6> fields{matrix("fp", {3, 2}, &samples, MAT_F_COMPLEX),
                                    matrix("freq", {3, 1}, &frequencies),
                                    matrix("x", {1, 2}, &axes[0]),
                                    matrix("y", {1, 2}, &axes[1]),
                                    matrix("z", {1, 2}, &axes[2]),
                                    nullptr};
    std::array<std::size_t, 2> one{1, 1};
    matvar_t* data = Mat_VarCreate("data", MAT_C_STRUCT, MAT_T_STRUCT, 2, one.data(), fields.data(), 0);
    mat_t* file = Mat_CreateVer(m_Path.c_str(), "MATLAB 5.0 MAT-file", MAT_FT_MAT5);
    Mat_VarWrite(file, data, GetParam());
    Mat_Close(file);
    Mat_VarFree(data);
  }

  void TearDown() override
  {
    std::filesystem::remove(m_Path);
  }

  std::vector<ComplexPixel> LastSamples() const
  {
    const EchoChannel channel = OpenPhaseHistory({m_Path}).open(0);
    std::vector<ComplexPixel> samples(channel.pulses.back().samples);
    channel.read(channel.pulses.back(), 0, channel.pulses.back().samples, samples.data());
    return samples;
  }
};

TEST_P(GotchaFiles, AreReadColumnByColumn)
{
  const Pulse pulse = OpenPhaseHistory({m_Path}).open(0).pulses.at(1);
  EXPECT_EQ(pulse.transmitter[1], 1);
  EXPECT_EQ(pulse.transmitter[2], 7100);
  EXPECT_DOUBLE_EQ(pulse.CentreFrequency(), 9.1e9);
  EXPECT_EQ(LastSamples(), (std::vector<ComplexPixel>{{4, -4}, {5, -5}, {6, -6}}));
}

TEST_P(GotchaFiles, AreRefusedIfCutAnywhere)
{
  for (std::uintmax_t size = std::filesystem::file_size(m_Path); size-- > 0;)
  {
    std::filesystem::resize_file(m_Path, size);
    EXPECT_THROW(LastSamples(), Error) << size;
  }
}

TEST_P(GotchaFiles, Fuzzed)
{
  const std::string whole = Text(std::ifstream(m_Path, std::ios::binary).rdbuf());
  std::mt19937 random(3);
  Fuzz(3000, {"unused"},
       [&](const std::string& /*text*/)
       {
         std::string bytes = whole;
         for (auto edits = random() % 3; edits > 0; --edits)
         {
           bytes[120 + random() % (bytes.size() - 120)] =
               static_cast<char>(random() % 2 == 0 ? random() : random() % 16);
         }
         std::ofstream(m_Path, std::ios::binary) << bytes;
         const std::vector<ComplexPixel> samples = LastSamples();
         // Only a deflated file has a checksum.
         EXPECT_TRUE(GetParam() == MAT_COMPRESSION_NONE || samples.back() == ComplexPixel(6, -6));
       });
}

INSTANTIATE_TEST_SUITE_P(PlainAndDeflated, GotchaFiles, testing::Values(MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB));

} // namespace
} // namespace otb::sar
