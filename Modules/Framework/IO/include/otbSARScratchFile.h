// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScratchFile_h
#define otbSARScratchFile_h

#include <cstdint>
#include <memory>

namespace otb::sar
{

/** A file without a name in TMPDIR or /var/tmp, which is gone when it is closed or the run is killed. */
class ScratchFile
{
public:
  /** Null unless `bytes` take at most this share of what is free, which they then reserve. A folder in memory would
   * make memory grow with the image. */
  static std::shared_ptr<ScratchFile> Open(std::uint64_t bytes, double share);

  explicit ScratchFile(int descriptor);
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  int Descriptor() const
  {
    return m_Descriptor;
  }

  /** Returns false if the disk fails or is full. Several threads may call it. */
  bool Write(std::int64_t offset, const char* bytes, std::int64_t count) const;

private:
  int m_Descriptor;
};

/** Returns false if the file fails or ends first. */
bool ReadFully(int descriptor, std::int64_t offset, char* bytes, std::int64_t count);

} // namespace otb::sar

#endif
