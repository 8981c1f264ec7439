// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARTextTable.h"

namespace otb::sar
{

TEST(TextTable, QuotesSwallowNoRow)
{
  const TextTable table("t.csv",
                        "name,col\n"
                        "6\" gun,1\n"
                        "\"two\nlines, \"\"quoted\"\"\",2\n"
                        "\n"
                        "# a 5\" comment\n"
                        "  \"C:\\ships\\\",3\n"
                        "7\" gun,\"4\"",
                        {"col"});
  const std::vector<std::string> names{"6\" gun", "two\nlines, \"quoted\"", "C:\\ships\\", "7\" gun"};
  const std::vector<int> lines{2, 3, 7, 8};
  ASSERT_EQ(table.Rows(), names.size());
  for (std::size_t row = 0; row < names.size(); ++row)
  {
    EXPECT_EQ(table.Cell(row, 0), names[row]);
    EXPECT_EQ(table.Number(row, 1), row + 1);
    EXPECT_EQ(table.Where(row), Text("Line ", lines[row], " of t.csv"));
  }
}

TEST(TextTable, AnOpenQuoteIsRefusedWithItsLine)
{
  try
  {
    const TextTable table("t.csv", "col,name\n1,a\n2,\"b\n3,c\n", {"col"});
    FAIL() << "It read " << table.Rows() << " rows.";
  }
  catch (const Error& error)
  {
    EXPECT_EQ(std::string(error.what()).find("Line 3 of t.csv"), 0);
  }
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

} // namespace otb::sar
