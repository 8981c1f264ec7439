// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameFiles_h
#define otbSARFrameFiles_h

#include "otbSARInputScene.h"

#include <otbWrapperInputImageListParameter.h>

namespace otb::sar
{

/** What -il names: one file whose bands are the frames, a video, or one file a frame. Every member throws Error. */
class FrameFiles
{
public:
  static void AddOption(Options& options);

  /** Opens the first file, and logs how it is read. */
  FrameFiles(const Options& options, RunLog& log);

  bool IsStack() const
  {
    return m_List.Size() == 1;
  }
  Index Count() const;

  /** The stack, or the first frame. */
  const InputImage& First() const
  {
    return m_First;
  }

  /** Those of the first frame, and the names of the others. */
  std::vector<std::string> Files() const;

  /** That of the first frame, with the times of all if each has one. */
  ImagingRecord Record() const;

  /** One frame of a list. Nothing of it stays open here, unless OTB has to read it. */
  InputImage Open(Index frame);

  /** All frames at once, for a filter: one BandsImage for a stack, or a FloatImage for each file. */
  InputScene ToScene();

private:
  InputImage OpenFirst() const;
  InputImage OpenLater(Index frame, bool withoutOtb) const;

  const Options& m_Options;
  RunLog& m_Log;
  Wrapper::InputImageListParameter& m_List;
  ReadingOptions m_Reading;
  InputImage m_First;
  bool m_HasWarnedOfScale = false;
};

/** A dataset that has no file of the user's behind it. */
ImageFile ImageFileOf(const std::shared_ptr<GDALDataset>& dataset);

} // namespace otb::sar

#endif
