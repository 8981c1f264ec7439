// SPDX-License-Identifier: Apache-2.0
//
// The plan: decode the file to UTF-8, and have GDAL split it with each separator in turn, until a row shows a wanted
// column. That row is the header. The whole table is in memory, which MostBytes and MostCells bound.
#include "otbSARTextTable.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARGdal.h"

#include <boost/algorithm/string.hpp>

#include <filesystem>
#include <fstream>
#include <cpl_csv.h>

namespace otb::sar
{
namespace
{

/** What matters in these tables is ASCII, so other letters need only stay distinct. */
std::string Decode(const std::string& bytes)
{
  const bool isLittle = boost::starts_with(bytes, "\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  const bool isBig = boost::starts_with(bytes, "\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  std::string text = bytes;
  const auto take = [&](char* recoded)
  {
    text = recoded;
    CPLFree(recoded);
  };
  const GdalFailures ofNoInterest;
  if (isLittle || isBig)
  {
    std::wstring wide;
    for (std::size_t index = 0; index + 1 < bytes.size(); index += 2)
    {
      wide += static_cast<wchar_t>(static_cast<std::uint8_t>(bytes[index + (isBig ? 1 : 0)]) |
                                   static_cast<std::uint8_t>(bytes[index + (isBig ? 0 : 1)]) << 8U);
    }
    std::replace(wide.begin(), wide.end(), L'\0', L'?');
    take(CPLRecodeFromWChar(wide.c_str(), CPL_ENC_UCS2, CPL_ENC_UTF8));
  }
  else if (std::replace(text.begin(), text.end(), '\0', '?'); CPLIsUTF8(text.c_str(), -1) == FALSE)
  {
    take(CPLRecode(text.c_str(), CPL_ENC_ISO8859_1, CPL_ENC_UTF8));
  }
  for (const auto& [from, to] : {std::pair{"\xEF\xBB\xBF", ""},
                                 {"\r\n", "\n"},
                                 {"\r", "\n"},
                                 {"\xC2\xA0", " "},
                                 {"\xE2\x88\x92", "-"},
                                 {"\x1A", ""}})
  {
    boost::replace_all(text, from, to);
  }
  return text;
}

// Decode removes this character, so it is free to stand in for a quote.
constexpr char PlainQuote = '\x1A';

/** To GDAL any quote opens a text that runs on over lines, so the one of 6" would swallow rows. Only a quote that
 * starts a cell does here. This replaces the others with PlainQuote, and returns whether the last such text is left
 * open. */
bool HidePlainQuotes(std::string& text, char separator)
{
  bool isQuoted = false;
  bool startsCell = true;
  for (std::size_t index = 0; index < text.size(); ++index)
  {
    char& letter = text[index];
    if (letter != '"')
    {
      startsCell = (!isQuoted && (letter == separator || letter == '\n')) || (startsCell && letter == ' ');
    }
    else if (isQuoted && text[index + 1] == '"')
    {
      ++index;
      startsCell = false;
    }
    else if (isQuoted || startsCell)
    {
      isQuoted = !isQuoted;
    }
    else
    {
      letter = PlainQuote;
    }
  }
  return isQuoted;
}

/** Restores the quotes, trims each cell, and drops the empty cells at the end. */
void TidyCells(std::vector<std::string>& cells)
{
  for (std::string& cell : cells)
  {
    std::replace(cell.begin(), cell.end(), PlainQuote, '"');
    boost::trim(cell, std::locale::classic());
  }
  while (!cells.empty() && cells.back().empty())
  {
    cells.pop_back();
  }
}

/** 1,234 may be a thousand. */
bool MayGroupThousands(const std::string& cell)
{
  const std::size_t comma = cell.find(',');
  const std::size_t first = cell[0] == '-' || cell[0] == '+' ? 1 : 0;
  return comma != std::string::npos && comma + 4 == cell.size() && comma - first <= 3 && cell[first] != '0';
}

/** Whether a row starts as the totals that a spreadsheet puts under a table do. */
bool IsSummary(const std::vector<std::string>& cells)
{
  const auto first = std::find_if_not(cells.begin(), cells.end(), std::mem_fn(&std::string::empty));
  const CPLStringList words(CSLTokenizeString2("total,totals,grand total,subtotal,sum,count,average,mean", ",", 0));
  return first != cells.end() &&
         words.FindString(boost::trim_right_copy_if(*first, boost::is_any_of(": ")).c_str()) >= 0;
}

} // namespace

std::vector<TextTable::Row> TextTable::Split(std::string text, char separator)
{
  const bool endsInQuotes = HidePlainQuotes(text, separator);
  text += endsInQuotes ? "\"" : "";
  // Without a name, the file is known to nothing else.
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(
      VSIFileFromMemBuffer(nullptr, reinterpret_cast<GByte*>(text.data()), text.size(), /*bTakeOwnership=*/FALSE),
      VSIFCloseL);
  std::vector<Row> rows;
  std::size_t line = 1;
  for (auto start = text.begin(); start != text.end();)
  {
    const CPLStringList cells(CSVReadParseLine2L(file.get(), separator));
    const auto end = text.begin() + static_cast<std::ptrdiff_t>(VSIFTellL(file.get()));
    if (end == start)
    {
      throw std::bad_alloc(); // GDAL has no other reason to stop short of the end.
    }
    Row row{line, {cells.List(), cells.List() + cells.size()}};
    if (endsInQuotes && end == text.end())
    {
      // An open quote has swallowed the rows after it. As too many cells, it is reported with its line.
      row.cells.resize(1000, "\"");
    }
    TidyCells(row.cells);
    if (!row.cells.empty() && !boost::starts_with(row.cells[0], "#"))
    {
      rows.push_back(std::move(row));
    }
    line += std::count(start, end, '\n');
    start = end;
  }
  return rows;
}

TextTable::TextTable(std::string name, const std::string& bytes, const std::vector<std::string>& wanted)
  : m_Name(std::move(name))
{
  const std::string text = Decode(bytes);
  for (const char separator : {',', ';', '\t', '|'})
  {
    if (static_cast<std::size_t>(std::count_if(
            text.begin(), text.end(), [&](char letter) { return letter == separator || letter == '\n'; })) > MostCells)
    {
      throw Error(m_Name, " has more than ", MostCells, " cells. Keep only the rows and columns that you need.");
    }
    m_Rows = Split(text, separator);
    for (auto row = m_Rows.begin(); row != m_Rows.end(); ++row)
    {
      m_Header = row->cells;
      if (Column(wanted) && (m_Header.size() > 1 || boost::iequals(m_Header[0], "wkt")))
      {
        m_Rows.erase(m_Rows.begin(), row + 1);
        while (!m_Rows.empty() && IsSummary(m_Rows.back().cells))
        {
          m_Rows.pop_back();
        }
        const auto tooLong = std::find_if(m_Rows.begin(), m_Rows.end(),
                                          [&](const Row& other) { return other.cells.size() > m_Header.size(); });
        if (tooLong != m_Rows.end())
        {
          throw Error(Where(tooLong - m_Rows.begin()),
                      " has more cells than the header, or an open quote. Put numbers with a decimal comma in quotes, "
                      "or separate the cells with semicolons.");
        }
        m_ShowsDecimalComma.resize(m_Header.size());
        for (const Row& each : m_Rows)
        {
          for (std::size_t column = 0; column < each.cells.size(); ++column)
          {
            const std::string& cell = each.cells[column];
            m_ShowsDecimalComma[column] =
                m_ShowsDecimalComma[column] || (cell.find(',') != std::string::npos && !MayGroupThousands(cell));
          }
        }
        return;
      }
    }
  }
  throw Error(m_Name, " has no header row with one of the columns ", boost::join(wanted, ", "), ". Add one.");
}

TextTable TextTable::FromFile(const std::string& path, const std::vector<std::string>& wanted)
{
  std::error_code failure;
  const auto size = std::filesystem::file_size(path, failure);
  std::string bytes(failure || size > MostBytes ? 0 : size, ' ');
  if (failure || size > MostBytes ||
      !std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
  {
    throw Error("Cannot read ", path, ". Check that it is a file of at most ", MostBytes >> 20, " MB.");
  }
  return {path, bytes, wanted};
}

std::optional<std::size_t> TextTable::Column(const std::vector<std::string>& names) const
{
  for (const std::string& name : names)
  {
    const auto isIt = [&](const std::string& cell) { return boost::iequals(cell, name, std::locale::classic()); };
    if (const auto found = std::find_if(m_Header.begin(), m_Header.end(), isIt); found != m_Header.end())
    {
      if (std::any_of(found + 1, m_Header.end(), isIt))
      {
        throw Error(m_Name, " has two columns named ", name, ". Rename one.");
      }
      return found - m_Header.begin();
    }
  }
  return std::nullopt;
}

const std::string& TextTable::Cell(std::size_t row, std::size_t column) const
{
  static const std::string none;
  return column < m_Rows[row].cells.size() ? m_Rows[row].cells[column] : none;
}

std::string TextTable::Where(std::size_t row) const
{
  return Text("Line ", m_Rows[row].line, " of ", m_Name);
}

double TextTable::Number(std::size_t row, std::size_t column) const
{
  std::string text = Cell(row, column);
  const bool isAmbiguous =
      MayGroupThousands(text.substr(boost::starts_with(text, "+") ? 1 : 0)) && !m_ShowsDecimalComma[column];
  std::replace(text.begin(), text.end(), ',', '.');
  const std::optional<double> value = NumberFrom(text);
  if (isAmbiguous || !value)
  {
    throw Error(Where(row), " has \"", Cell(row, column).substr(0, 40), "\" for ", m_Header[column],
                ". Give a plain number, with a decimal point and no thousands separator.");
  }
  return *value;
}

} // namespace otb::sar
