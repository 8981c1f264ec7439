// SPDX-License-Identifier: Apache-2.0
// Mutated text must give a sound value or an Error. The sanitizers watch for the rest.
#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARRasterRequest.h"
#include "otbSARShapes.h"
#include "otbSARTextTable.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <random>

namespace otb::sar
{
namespace
{

std::string Mutated(const std::vector<std::string>& seeds, std::mt19937& random)
{
  using namespace std::string_literals;
  static const std::vector<std::string> tokens{",",
                                               ";",
                                               "\t",
                                               "\n",
                                               "\r",
                                               "\"",
                                               "\"\"",
                                               ".",
                                               "-",
                                               "+",
                                               "e",
                                               "0",
                                               "9",
                                               " ",
                                               ":",
                                               "&",
                                               "=",
                                               "?",
                                               "#",
                                               "(",
                                               ")",
                                               "nan",
                                               "inf",
                                               "1e999",
                                               "99999999999999999999",
                                               "\0"s,
                                               "\xFF\xFE",
                                               "\xFE\xFF",
                                               "\xEF\xBB\xBF",
                                               "\xC2",
                                               "\xD8"};
  std::string text = seeds[random() % seeds.size()];
  for (auto edits = random() % 4; edits > 0; --edits)
  {
    const std::size_t place = random() % (text.size() + 1);
    const std::string& other = seeds[random() % seeds.size()];
    const std::array<std::string, 4> pieces{"", tokens[random() % tokens.size()],
                                            std::string(1, static_cast<char>(random())),
                                            other.substr(random() % other.size(), random() % 12)};
    text.replace(place, random() % 3, pieces[random() % pieces.size()]);
  }
  return text;
}

/** Both outcomes must be common, or the run has shown nothing. */
void Fuzz(int rounds, const std::vector<std::string>& seeds, const std::function<void(const std::string&)>& parse)
{
  std::mt19937 random(1);
  int refused = 0;
  for (int round = 0; round < rounds && !testing::Test::HasFailure(); ++round)
  {
    const std::string text = Mutated(seeds, random);
    SCOPED_TRACE(testing::PrintToString(text));
    try
    {
      parse(text);
    }
    catch (const Error&)
    {
      ++refused;
    }
  }
  EXPECT_GT(refused, rounds / 10);
  EXPECT_LT(refused, rounds * 9 / 10);
}

/** The C library must take the same text to its end. */
void ExpectWholeNumber(const std::string& text, double value)
{
  char* end = nullptr;
  EXPECT_EQ(value, std::strtod(text.c_str(), &end));
  EXPECT_EQ(text.find_first_not_of(" \t\n\v\f\r", end - text.c_str()), std::string::npos);
  EXPECT_TRUE(std::isfinite(value));
}

} // namespace

TEST(Fuzz, Numbers)
{
  Fuzz(20000, {"1e-6", "0.001", "+12.5E2", "-.5"},
       [](const std::string& text) { ExpectWholeNumber(text, ParseReal("-x", text, -1e9, 1e9)); });
  Fuzz(20000, {"41", "-7", "+1001"},
       [](const std::string& text)
       { ExpectWholeNumber(text, static_cast<double>(ParseInteger("-x", text, -9999, 9999))); });
}

TEST(Fuzz, OutputNames)
{
  const Rect image{0, 0, 500, 400};
  Fuzz(5000,
       {"m.tif?&box=1:2:30:40", "a b/m.png",
        "m?&gdal:co:TILED=YES&streaming:type=tiled&streaming:sizemode=nbsplits&streaming:sizevalue=9"},
       [&](const std::string& text)
       {
         const RasterRequest request = ParseRasterRequest("-out", text, image);
         EXPECT_TRUE(request.box.Area() > 0 && request.box.Within(image) == request.box);
         EXPECT_GT(FirstTile(request.box, {50, 8}, 1, request.streaming.value_or(StreamingRequest())).Area(), 0);
       });
}

TEST(Fuzz, Tables)
{
  using namespace std::string_literals;
  Fuzz(10000,
       {"name,col,row\n\"a, \"\"b\"\"\",1.5,2\nc,3,4\n", "Title\r\n\r\nCol;Row\r\n1,25;2\r\n1,234;4",
        "\xFF\xFE"
        "c\0o\0l\0\t\0r\0o\0w\0\n\0"
        "1\0\t\0"
        "2\0"s},
       [](const std::string& text)
       {
         const TextTable table("t.csv", text, {"col"});
         for (std::size_t row = 0; row < table.Rows(); ++row)
         {
           std::string cell = table.Cell(row, table.Column({"col"}).value());
           std::replace(cell.begin(), cell.end(), ',', '.');
           ExpectWholeNumber(cell, table.Number(row, *table.Column({"col"})));
         }
       });
}

TEST(Fuzz, Truth)
{
  const std::string path = Text(testing::TempDir(), "truth-", getpid(), ".csv");
  Fuzz(4000,
       {"lon,lat,score\n3.1,54,7\n", "x1,y1,x2,y2,x3,y3,x4,y4\n0,0,9,0,9,9,0,9\n",
        "wkt,k\n\"POLYGON ((0 0,9 0,9 9,0 0))\",2\n"},
       [&](const std::string& text)
       {
         std::ofstream(path, std::ios::binary) << text;
         for (const Shapes::Shape& shape : Shapes::Read(path, std::nullopt, text.size() % 2 == 0, false).shapes)
         {
           OGREnvelope extent;
           shape.geometry->getEnvelope(&extent);
           EXPECT_TRUE(shape.geometry->IsEmpty() == FALSE &&
                       std::isfinite(extent.MinX + extent.MaxX + extent.MinY + extent.MaxY));
         }
       });
  std::filesystem::remove(path);
}

} // namespace otb::sar
