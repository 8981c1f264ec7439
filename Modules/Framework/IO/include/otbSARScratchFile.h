// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScratchFile_h
#define otbSARScratchFile_h

#include <cstdint>
#include <memory>

namespace otb::sar
{

/** A file without a name, which is gone when it is closed or the run is killed. */
class ScratchFile
{
public:
  /** In TMPDIR or /var/tmp. Null unless `bytes` take at most this share of what is free, which they then reserve. A
   * folder in memory is passed over, since it would make memory grow with the image. */
  static std::shared_ptr<ScratchFile> Open(std::uint64_t bytes, double share);

  explicit ScratchFile(int descriptor);
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  int Descriptor() const
  {
    return m_Descriptor;
  }

private:
  int m_Descriptor;
};

/** Both return false if the file fails, ends first or is full. Several threads may share a descriptor. */
bool ReadFully(int descriptor, std::int64_t offset, void* bytes, std::int64_t count);
bool WriteFully(int descriptor, std::int64_t offset, const void* bytes, std::int64_t count);

} // namespace otb::sar

#endif
