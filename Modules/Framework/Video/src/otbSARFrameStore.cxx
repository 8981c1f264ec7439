// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameStore.h"

#include "otbSARError.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

namespace otb::sar
{
namespace
{

/** Repeats a pread or a pwrite until all bytes have passed. */
template <class TCall, class TByte>
void Transfer(const TCall& call, int descriptor, TByte* bytes, std::size_t count, Index offset)
{
  for (std::size_t done = 0; done < count;)
  {
    const ssize_t passed = call(descriptor, bytes + done, count - done, offset + static_cast<Index>(done));
    if (passed == 0 || (passed < 0 && errno != EINTR))
    {
      ScratchFolder::ThrowWriteError(passed == 0 ? "the file is cut short" : std::generic_category().message(errno));
    }
    done += std::max<ssize_t>(passed, 0);
  }
}

} // namespace

FrameStore::FrameStore(cv::Size size, Index count)
  : m_Size(size),
    m_Count(count),
    m_Descriptor(open((m_Folder->Path() / "pixels").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR))
{
  if (m_Descriptor < 0)
  {
    ScratchFolder::ThrowWriteError(std::generic_category().message(errno));
  }
}

FrameStore::~FrameStore()
{
  close(m_Descriptor);
}

Index FrameStore::OffsetOf(Index frame, Index row) const
{
  return (frame * m_Size.height + row) * m_Size.width * Index{sizeof(float)};
}

void FrameStore::Write(Index frame, const cv::Mat1f& rows, Index top)
{
  Transfer(pwrite, m_Descriptor, rows.data, rows.total() * sizeof(float), OffsetOf(frame, top));
}

cv::Mat1f FrameStore::Read(Index frame) const
{
  cv::Mat1f pixels(m_Size);
  Transfer(pread, m_Descriptor, pixels.data, pixels.total() * sizeof(float), OffsetOf(frame, 0));
  return pixels;
}

std::shared_ptr<GDALDataset> FrameStore::AsDataset() const
{
  return OpenRawFrames(m_Folder, m_Size, m_Count, GDT_Float32);
}

std::shared_ptr<GDALDataset> OpenRawFrames(const std::shared_ptr<ScratchFolder>& folder, cv::Size size, Index count,
                                           GDALDataType type)
{
  const int enviType = type == GDT_Byte ? 1 : (type == GDT_UInt16 ? 12 : 4);
  std::ofstream(folder->Path() / "pixels.hdr")
      << Text("ENVI\nsamples = ", size.width, "\nlines = ", size.height, "\nbands = ", count,
              "\ndata type = ", enviType, "\ninterleave = bsq\nbyte order = ", CPL_IS_LSB != 0 ? 0 : 1, "\n");
  GDALDatasetUniquePtr dataset = TryOpen(folder->Path() / "pixels", GDAL_OF_RASTER);
  if (!dataset)
  {
    ScratchFolder::ThrowWriteError("they cannot be read back");
  }
  return {dataset.release(), [folder](GDALDataset* open) { GDALClose(open); }};
}

} // namespace otb::sar
