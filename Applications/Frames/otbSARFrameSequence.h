// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameSequence_h
#define otbSARFrameSequence_h

#include "otbSARAlignedFrames.h"
#include "otbSARFrameFiles.h"

namespace otb::sar
{

/** The frames of -il, copied to a scratch file so that they can be gone through in time. Every member throws Error. */
class FrameSequence
{
public:
  /** Reads no frame yet. */
  FrameSequence(const Options& options, RunLog& log, FrameFiles& files);

  /** It has no image until AddStack. */
  InputScene& Scene()
  {
    return m_Scene;
  }
  /** Those of the frames and of the mask. */
  std::vector<std::string> Files() const;
  const Threads& GetThreads() const
  {
    return m_Threads;
  }

  /** Without `registers`, files on different map grids are refused. */
  const AlignedFrames& Read(bool registers);

  /** Gives the scene the registered frames, as one image. */
  BandsImage& AddStack();

private:
  std::unique_ptr<FrameStore> Store(bool registers);

  RunLog& m_Log;
  FrameFiles& m_Files;
  InputScene m_Scene;
  SerialOpenCv m_SerialOpenCv;
  Threads m_Threads{itk::MultiThreader::GetGlobalDefaultNumberOfThreads()};
  std::unique_ptr<AlignedFrames> m_Frames;
};

} // namespace otb::sar

#endif
