// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCphdFile_h
#define otbSARCphdFile_h

#include "otbSARPlane.h"
#include "otbSARXml.h"

#include <cpl_vsi.h>

#include <mutex>

namespace otb::sar
{

/** The container of a CPHD file: a text header that gives the places of its blocks. Every member throws Error. */
class CphdFile
{
public:
  /** Bytes that lie within the file. */
  struct Block
  {
    Index offset = 0;
    Index size = 0;
  };

  /** `head` is the start of the file. */
  CphdFile(std::string path, const std::string& head);

  const std::string& Path() const
  {
    return m_Path;
  }
  const std::string& Version() const
  {
    return m_Version;
  }

  Xml ReadXml() const;

  /** The part of the block PVP or SIGNAL that starts at `offset` within it. */
  Block ArrayIn(const std::string& block, double offset, Index size) const;

  /** The arrays must lie apart, and end less than `padding` bytes before the signal block does. With a wrong format or
   * length, their samples would be read out of step. */
  void RequireFilledBy(std::vector<Block> signalArrays, Index padding) const;

  /** Any thread may call it. */
  void Read(const Block& part, void* bytes) const;

private:
  Block BlockOf(const std::string& name) const;
  Index HeaderNumber(const std::string& key) const;

  std::string m_Path;
  std::string m_Version;
  std::string m_Header;
  Index m_Size = 0;
  std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> m_File;
  mutable std::mutex m_Reading;
};

} // namespace otb::sar

#endif
