// SPDX-License-Identifier: Apache-2.0
#include "otbSARZip.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"
#include "otbSARScratchFile.h"

#include <isa-l/igzip_lib.h>
#include <zip.h>

#include <functional>
#include <utility>

namespace otb::sar
{
namespace
{

/** Empty for a file that lies in none. */
std::pair<std::string, std::string> ArchiveAndMember(const std::string& path)
{
  const std::string prefix = "/vsizip/";
  if (path.rfind(prefix, 0) != 0)
  {
    return {};
  }
  const std::string rest = path.substr(prefix.size());
  if (const std::size_t brace = rest.find("}/"); rest[0] == '{' && brace != std::string::npos)
  {
    return {rest.substr(1, brace - 1), rest.substr(brace + 2)};
  }
  const std::size_t end = rest.find(".zip/");
  return end == std::string::npos ? std::pair<std::string, std::string>()
                                  : std::pair{rest.substr(0, end + 4), rest.substr(end + 5)};
}

using ReadPiece = std::function<std::size_t(std::vector<char>&)>;

/** Inflates the pieces that `read` gives. ISA-L is three times as fast as libzip's zlib. */
class Inflater
{
public:
  Inflater(ReadPiece read, std::string name, std::uint32_t checksum)
    : m_Read(std::move(read)), m_Name(std::move(name)), m_Checksum(checksum)
  {
    isal_inflate_init(m_State.get());
    m_State->crc_flag = ISAL_GZIP_NO_HDR;
  }

  /** Returns how many bytes it gave, which is 0 at the end. */
  std::size_t Next(std::vector<char>& bytes)
  {
    inflate_state& state = *m_State;
    state.next_out = reinterpret_cast<std::uint8_t*>(bytes.data());
    state.avail_out = static_cast<std::uint32_t>(bytes.size());
    while (state.avail_out > 0 && state.block_state != ISAL_BLOCK_FINISH)
    {
      if (state.avail_in == 0)
      {
        state.next_in = reinterpret_cast<std::uint8_t*>(m_Packed.data());
        state.avail_in = static_cast<std::uint32_t>(m_Read(m_Packed));
      }
      const auto before = std::pair(state.avail_in, state.avail_out);
      if (isal_inflate(&state) != ISAL_DECOMP_OK ||
          (state.block_state != ISAL_BLOCK_FINISH && before == std::pair(state.avail_in, state.avail_out)))
      {
        ThrowDamaged(m_Name, "its compressed data are broken");
      }
    }
    if (state.block_state == ISAL_BLOCK_FINISH && state.crc != m_Checksum)
    {
      ThrowDamaged(m_Name, "CRC error");
    }
    return bytes.size() - state.avail_out;
  }

private:
  ReadPiece m_Read;
  std::string m_Name;
  std::uint32_t m_Checksum;
  std::unique_ptr<inflate_state> m_State = std::make_unique<inflate_state>();
  std::vector<char> m_Packed = std::vector<char>(1 << 18);
};

/** Gives `receive` the size of a file in a zip and each piece of it. What only GDAL can reach, such as a zip in a zip,
 * is not read. */
void ReadThrough(const std::string& path, const std::function<void(zip_uint64_t, const char*, std::size_t)>& receive)
{
  const auto [name, member] = ArchiveAndMember(path);
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open(name.c_str(), ZIP_RDONLY, nullptr), zip_discard);
  zip_stat_t status{};
  if (!archive || zip_stat(archive.get(), member.c_str(), ZIP_FL_ENC_RAW, &status) != 0)
  {
    return;
  }
  const std::string described = Text(member, " in ", name);
  const bool isDeflated = status.comp_method == ZIP_CM_DEFLATE && status.encryption_method == ZIP_EM_NONE;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive.get(), status.index, isDeflated ? ZIP_FL_COMPRESSED : 0), zip_fclose);
  if (!file)
  {
    ThrowDamaged(described, zip_strerror(archive.get()));
  }
  const ReadPiece read = [&](std::vector<char>& bytes)
  {
    const zip_int64_t count = zip_fread(file.get(), bytes.data(), bytes.size());
    if (count < 0)
    {
      ThrowDamaged(described, zip_file_strerror(file.get()));
    }
    return static_cast<std::size_t>(count);
  };
  Inflater inflater(read, described, status.crc);
  std::vector<char> buffer(1 << 19);
  zip_uint64_t total = 0;
  for (std::size_t count = 0; (count = isDeflated ? inflater.Next(buffer) : read(buffer)) != 0;)
  {
    if ((total += count) > status.size)
    {
      ThrowDamaged(described, "it is longer than the zip says");
    }
    receive(status.size, buffer.data(), count);
  }
  if (total < status.size)
  {
    ThrowDamaged(described, "it is shorter than the zip says");
  }
}

} // namespace

void RequireIntact(const std::string& path)
{
  ReadThrough(path, [](zip_uint64_t /*size*/, const char* /*bytes*/, std::size_t /*count*/) {});
}

std::shared_ptr<GDALDataset> OpenUnpacked(const std::string& path)
{
  using Scratch = std::shared_ptr<ScratchFile>;
  Scratch scratch;
  Index stored = 0;
  const auto store = [&](zip_uint64_t size, const char* bytes, std::size_t count)
  {
    if (stored == 0)
    {
      scratch = ScratchFile::Open(size, 0.5);
    }
    if (scratch && !WriteFully(scratch->Descriptor(), stored, bytes, static_cast<Index>(count)))
    {
      scratch.reset();
    }
    stored += static_cast<Index>(count);
  };
  ReadThrough(path, store);
  try
  {
    if (scratch)
    {
      const std::shared_ptr<GDALDataset> copy = OpenPixels(Text("/proc/self/fd/", scratch->Descriptor()));
      return {std::make_shared<std::pair<Scratch, std::shared_ptr<GDALDataset>>>(scratch, copy), copy.get()};
    }
  }
  catch (const Error&)
  {
    // The original gives the same fault under its own name.
  }
  return OpenPixels(path);
}

} // namespace otb::sar
