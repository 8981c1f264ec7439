// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTextTable_h
#define otbSARTextTable_h

#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** A table from a CSV file as people and spreadsheets save it: in UTF-8, UTF-16 or Latin-1; with commas, semicolons or
 * tabs; with decimal points or commas; with a title above the header, empty rows, and totals at the end, which are
 * dropped. */
class TextTable
{
public:
  static constexpr std::size_t MostBytes = 256 << 20;
  static constexpr std::size_t MostCells = 20000000;

  /** The header is the first row that has one of `wanted` as a cell. Throws Error if there is none. `name` is for
   * messages. */
  TextTable(std::string name, const std::string& bytes, const std::vector<std::string>& wanted);

  static TextTable FromFile(const std::string& path, const std::vector<std::string>& wanted);

  /** The first of these that the header has, in any letter case. */
  std::optional<std::size_t> Column(const std::vector<std::string>& names) const;

  std::size_t Rows() const
  {
    return m_Rows.size();
  }
  const std::string& Cell(std::size_t row, std::size_t column) const;

  /** Throws Error, naming the line, unless the cell is one finite number that cannot be read in two ways. */
  double Number(std::size_t row, std::size_t column) const;
  std::string Where(std::size_t row) const;

private:
  struct Row
  {
    std::size_t line;
    std::vector<std::string> cells;
  };

  static std::vector<Row> Split(std::string text, char separator);

  std::string m_Name;
  std::vector<std::string> m_Header;
  std::vector<Row> m_Rows;
  /** For each column, whether a cell of it has a comma that can only be a decimal one. */
  std::vector<bool> m_ShowsDecimalComma;
};

} // namespace otb::sar

#endif
