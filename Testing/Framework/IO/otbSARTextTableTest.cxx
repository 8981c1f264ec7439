// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARTextTable.h"

namespace otb::sar
{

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

} // namespace otb::sar
