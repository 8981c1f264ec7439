// SPDX-License-Identifier: Apache-2.0
#include "otbSARCphdFile.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARProductFiles.h"

#include <boost/algorithm/string.hpp>

namespace otb::sar
{

CphdFile::CphdFile(std::string path, const std::string& head)
  : m_Path(std::move(path)), m_File(VSIFOpenL(m_Path.c_str(), "rb"), VSIFCloseL)
{
  constexpr Index longestHeader = 1 << 20;
  const std::size_t start = head.find('/') + 1;
  m_Version = head.substr(start, std::min<std::size_t>(head.find_first_not_of("0123456789.", start) - start, 16));
  if (!boost::starts_with(m_Version + ".", "1.0.") && !boost::starts_with(m_Version + ".", "1.1."))
  {
    throw Error(m_Path, " is CPHD version \"", m_Version, "\", which is not supported. Ask for it as CPHD 1.0 or 1.1.");
  }
  if (!m_File || VSIFSeekL(m_File.get(), 0, SEEK_END) != 0)
  {
    ThrowDamaged(m_Path, "it cannot be opened");
  }
  m_Size = static_cast<Index>(VSIFTellL(m_File.get()));
  m_Header.resize(std::min(m_Size, longestHeader));
  Read({0, static_cast<Index>(m_Header.size())}, m_Header.data());
  const std::size_t end = m_Header.find('\f');
  if (end == std::string::npos)
  {
    ThrowDamaged(m_Path, "its header has no end");
  }
  m_Header.resize(end);

  auto last = static_cast<Index>(end);
  for (const char* name : {"XML", "PVP", "SIGNAL"})
  {
    const Block block = BlockOf(name);
    if (block.offset < last)
    {
      ThrowDamaged(m_Path, Text("its ", name, " block overlaps what comes before it"));
    }
    last = block.offset + block.size;
  }
  if (last > m_Size)
  {
    ThrowDamaged(m_Path, Text("it is truncated: it has ", m_Size, " of its ", last, " bytes"));
  }
}

Index CphdFile::HeaderNumber(const std::string& key) const
{
  std::istringstream lines(m_Header);
  for (std::string line; std::getline(lines, line);)
  {
    const std::size_t sign = line.find(":=");
    if (sign != std::string::npos && boost::trim_copy(line.substr(0, sign)) == key)
    {
      const double number = NumberFrom(boost::trim_copy(line.substr(sign + 2))).value_or(-1);
      if (number >= 0 && number < 1e15 && number == std::floor(number))
      {
        return static_cast<Index>(number);
      }
    }
  }
  ThrowDamaged(m_Path, "its header gives no " + key);
}

CphdFile::Block CphdFile::BlockOf(const std::string& name) const
{
  return {HeaderNumber(name + "_BLOCK_BYTE_OFFSET"), HeaderNumber(name + "_BLOCK_SIZE")};
}

Xml CphdFile::ReadXml() const
{
  constexpr Index mostBytes = 64 << 20;
  const Block block = BlockOf("XML");
  if (block.size > mostBytes)
  {
    ThrowDamaged(m_Path, Text("its XML is larger than ", mostBytes >> 20, " MB"));
  }
  std::string text(block.size, ' ');
  Read(block, text.data());
  return Xml::Parse(m_Path, text, "CPHD");
}

CphdFile::Block CphdFile::ArrayIn(const std::string& block, double offset, Index size) const
{
  const Block whole = BlockOf(block);
  if (!(offset >= 0 && offset == std::floor(offset) && offset <= static_cast<double>(whole.size - size)))
  {
    ThrowDamaged(m_Path, Text("its XML gives a channel more than its ", block, " block holds"));
  }
  return {whole.offset + static_cast<Index>(offset), size};
}

void CphdFile::RequireFilledBy(std::vector<Block> signalArrays, Index padding) const
{
  std::sort(signalArrays.begin(), signalArrays.end(), [](Block a, Block b) { return a.offset < b.offset; });
  const Block whole = BlockOf("SIGNAL");
  Index end = whole.offset;
  for (const Block& array : signalArrays)
  {
    if (array.offset < end)
    {
      ThrowDamaged(m_Path, "the signal arrays of its channels overlap");
    }
    end = array.offset + array.size;
  }
  if (end + padding <= whole.offset + whole.size)
  {
    ThrowDamaged(m_Path,
                 Text("its SIGNAL block has ", whole.size, " bytes, but its XML describes ", end - whole.offset));
  }
}

void CphdFile::Read(const Block& part, void* bytes) const
{
  const std::lock_guard lock(m_Reading);
  if (VSIFSeekL(m_File.get(), part.offset, SEEK_SET) != 0 ||
      static_cast<Index>(VSIFReadL(bytes, 1, part.size, m_File.get())) != part.size)
  {
    ThrowDamaged(m_Path, "it cannot be read to its end");
  }
}

} // namespace otb::sar
