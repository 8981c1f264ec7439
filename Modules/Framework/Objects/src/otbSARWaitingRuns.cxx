// SPDX-License-Identifier: Apache-2.0
#include "otbSARWaitingRuns.h"

#include "otbSARError.h"

#include <unistd.h>

#include <cstring>

namespace otb::sar
{
namespace
{

using BareRun = std::array<std::int32_t, 3>;

[[noreturn]] void FailToSpill()
{
  throw Error("Cannot keep this many detections in a temporary file. Lower -pfa, or set TMPDIR to a folder with room.");
}

} // namespace

void AppendRun(std::vector<Run>& runs, const Run& run)
{
  if (runs.empty() || runs.back().last + 1 != run.first || runs.back().attributes.Kind() != run.attributes.Kind())
  {
    runs.push_back(run);
    return;
  }
  Run& left = runs.back();
  left.last = run.last;
  left.score = std::max(left.score, run.score);
  left.attributes.Add(run.attributes);
}

WaitingRuns::WaitingRuns(bool keepsDetails, std::size_t mostBytes)
  : m_KeepsDetails(keepsDetails), m_MostBytes(mostBytes)
{
}

int WaitingRuns::File()
{
  if (!m_File)
  {
    std::error_code missing;
    std::string name = std::filesystem::temp_directory_path(missing) / "sardetection-XXXXXX";
    const int descriptor = missing ? -1 : mkstemp(name.data());
    if (descriptor < 0)
    {
      FailToSpill();
    }
    unlink(name.c_str());
    m_File.emplace(descriptor);
  }
  return m_File->Descriptor();
}

std::vector<char> WaitingRuns::Pack(const std::vector<Run>& runs) const
{
  const std::size_t size = m_KeepsDetails ? sizeof(Run) : sizeof(BareRun);
  std::vector<char> bytes(runs.size() * size);
  for (std::size_t index = 0; index < runs.size(); ++index)
  {
    const Run& run = runs[index];
    const BareRun bare{static_cast<std::int32_t>(run.first), static_cast<std::int32_t>(run.last),
                       run.attributes.Kind()};
    std::memcpy(&bytes[index * size], m_KeepsDetails ? static_cast<const void*>(&run) : &bare, size);
  }
  return bytes;
}

void WaitingRuns::Unpack(Index row, const std::vector<char>& bytes, std::vector<Run>& runs) const
{
  const std::size_t size = m_KeepsDetails ? sizeof(Run) : sizeof(BareRun);
  for (std::size_t start = 0; start < bytes.size(); start += size)
  {
    Run run;
    BareRun bare{};
    std::memcpy(m_KeepsDetails ? static_cast<void*>(&run) : &bare, &bytes[start], size);
    AppendRun(runs, m_KeepsDetails ? run
                                   : Run{row, /*first=*/bare[0], /*last=*/bare[1], /*score=*/0,
                                         ObjectAttributes::OfKind(bare[2])});
  }
}

void WaitingRuns::Put(Index row, const std::vector<Run>& runs)
{
  if (runs.empty())
  {
    return;
  }
  std::vector<char> bytes = Pack(runs);
  const std::size_t size = bytes.size();
  if (m_BytesInMemory + size <= m_MostBytes)
  {
    m_BytesInMemory += size;
    m_Rows[row].push_back({std::move(bytes), size, 0});
    return;
  }
  if (!WriteFully(File(), static_cast<Index>(m_BytesInFile), bytes.data(), static_cast<Index>(size)))
  {
    FailToSpill();
  }
  m_Rows[row].push_back({{}, size, m_BytesInFile});
  m_BytesInFile += size;
}

std::vector<Run> WaitingRuns::Take(Index row, const std::vector<Run>& last)
{
  std::vector<Run> runs;
  for (Piece& piece : m_Rows[row])
  {
    if (piece.bytes.empty())
    {
      piece.bytes.resize(piece.size);
      if (!ReadFully(File(), static_cast<Index>(piece.offset), piece.bytes.data(), static_cast<Index>(piece.size)))
      {
        FailToSpill();
      }
    }
    Unpack(row, piece.bytes, runs);
  }
  m_Rows.erase(row);
  if (m_Rows.empty())
  {
    m_BytesInMemory = m_BytesInFile = 0;
  }
  std::for_each(last.begin(), last.end(), [&](const Run& run) { AppendRun(runs, run); });
  return runs;
}

} // namespace otb::sar
