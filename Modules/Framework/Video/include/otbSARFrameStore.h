// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameStore_h
#define otbSARFrameStore_h

#include "otbSARGdal.h"
#include "otbSARMatrices.h"
#include "otbSARScratchFolder.h"

namespace otb::sar
{

[[noreturn]] void ThrowFramesUnstored(const std::string& cause);

/** Throws Error if it cannot be made. */
std::shared_ptr<ScratchFolder> FolderForFrames();

/** The amplitudes of a sequence in a scratch file, where any frame is as quick to reach as any other. Threads may use
 * different frames at once. Every member throws Error. */
class FrameStore
{
public:
  FrameStore(cv::Size size, Index count);
  ~FrameStore();
  FrameStore(const FrameStore&) = delete;
  FrameStore& operator=(const FrameStore&) = delete;

  cv::Size Size() const
  {
    return m_Size;
  }
  Index Count() const
  {
    return m_Count;
  }

  /** `rows` are whole rows from `top` down, in one piece of memory. */
  void Write(Index frame, const cv::Mat1f& rows, Index top = 0);
  cv::Mat1f Read(Index frame) const;

  /** The frames as bands. The file lasts as long as the dataset. */
  std::shared_ptr<GDALDataset> AsDataset() const;

private:
  Index OffsetOf(Index frame, Index row) const;

  cv::Size m_Size;
  Index m_Count;
  std::shared_ptr<ScratchFolder> m_Folder = FolderForFrames();
  int m_Descriptor;
};

/** Describes the file `pixels` in a scratch folder, which holds one frame after the other, and opens it. */
std::shared_ptr<GDALDataset> OpenRawFrames(const std::shared_ptr<ScratchFolder>& folder, cv::Size size, Index count,
                                           GDALDataType type);

} // namespace otb::sar

#endif
