// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARWaitingRuns_h
#define otbSARWaitingRuns_h

#include "otbSARBlob.h"
#include "otbSARScratchFile.h"

#include <map>
#include <optional>

namespace otb::sar
{

/** Joins a run to the one before it if they touch, across a seam too: pieces could change the order of the objects. */
void AppendRun(std::vector<Run>& runs, const Run& run);

/** Keeps the runs of a row of tiles until its last tile comes, since objects are labelled by whole rows. What does not
 * fit in `mostBytes` goes to a temporary file without a name. Both members throw Error if that fails. */
class WaitingRuns
{
public:
  /** Without `keepsDetails`, a run keeps only its place and its kind. */
  explicit WaitingRuns(bool keepsDetails, std::size_t mostBytes = 32 << 20);

  /** The pieces of a row come from left to right. */
  void Put(Index row, const std::vector<Run>& runs);

  /** All that waits of a row, and then its last piece. */
  std::vector<Run> Take(Index row, const std::vector<Run>& last);

private:
  struct Piece
  {
    /** Empty if they are in the file. */
    std::vector<char> bytes;
    std::size_t size;
    std::size_t offset;
  };

  std::vector<char> Pack(const std::vector<Run>& runs) const;
  void Unpack(Index row, const std::vector<char>& bytes, std::vector<Run>& runs) const;
  int File();

  bool m_KeepsDetails;
  std::size_t m_MostBytes;
  std::size_t m_BytesInMemory = 0;
  std::size_t m_BytesInFile = 0;
  std::map<Index, std::vector<Piece>> m_Rows;
  std::optional<ScratchFile> m_File;
};

} // namespace otb::sar

#endif
