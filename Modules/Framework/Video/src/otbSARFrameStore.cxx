// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameStore.h"

#include "otbSARError.h"
#include "otbSARScratchFile.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

namespace otb::sar
{

void ThrowFramesUnstored(const std::string& cause)
{
  throw Error("Cannot keep the frames in the temporary folder (", cause,
              "). Set TMPDIR to a folder whose disk has room for 5 bytes for each pixel of each frame.");
}

std::shared_ptr<ScratchFolder> FolderForFrames()
{
  std::error_code failure;
  std::shared_ptr<ScratchFolder> folder = ScratchFolder::Make("frames", failure);
  if (!folder)
  {
    ThrowFramesUnstored(failure.message());
  }
  return folder;
}

FrameStore::FrameStore(cv::Size size, Index count)
  : m_Size(size),
    m_Count(count),
    m_Descriptor(open((m_Folder->Path() / "pixels").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR))
{
  if (m_Descriptor < 0)
  {
    ThrowFramesUnstored(std::generic_category().message(errno));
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
  if (!WriteFully(m_Descriptor, OffsetOf(frame, top), rows.data, static_cast<Index>(rows.total() * sizeof(float))))
  {
    ThrowFramesUnstored(std::generic_category().message(errno));
  }
}

cv::Mat1f FrameStore::Read(Index frame) const
{
  cv::Mat1f pixels(m_Size);
  if (!ReadFully(m_Descriptor, OffsetOf(frame, 0), pixels.data, static_cast<Index>(pixels.total() * sizeof(float))))
  {
    ThrowFramesUnstored("they cannot be read back");
  }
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
    ThrowFramesUnstored("they cannot be read back");
  }
  return {dataset.release(), [folder](GDALDataset* open) { GDALClose(open); }};
}

} // namespace otb::sar
