// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAlignedFrames_h
#define otbSARAlignedFrames_h

#include "otbSARFindings.h"
#include "otbSARFrameGeometry.h"
#include "otbSARFrameStore.h"
#include "otbSARThreads.h"

#include <optional>

namespace otb::sar
{

/** As "Frames 3, 7-9", from 1. */
std::string NamesOfFrames(const std::vector<Index>& frames);

/** A sequence, and where each of its frames lies on a common grid: that of the first frame that can be aligned. */
class AlignedFrames
{
public:
  using Progress = std::function<void(double)>;

  struct Placement
  {
    /** From the common grid to the frame's own. */
    Affine toFrame = Affine::eye();
    /** With the key frame that it was aligned to. */
    double correlation = 1;
  };

  /** Until Align, the frames are taken to be on one grid. */
  explicit AlignedFrames(std::unique_ptr<FrameStore> store);

  /** Names the frames that fail. Throws Error if most do, or many in a row. */
  Findings Align(const Threads& threads, const Progress& progress);

  cv::Size Size() const
  {
    return m_Store->Size();
  }
  Index Count() const
  {
    return m_Store->Count();
  }

  /** Nothing for a frame that failed. */
  const std::optional<Placement>& PlacementOf(Index frame) const
  {
    return m_Placements[frame];
  }
  /** As a place on the common grid lies in a frame. For one that failed, between its places in those around it. */
  cv::Point2d InFrame(Index frame, cv::Point2d place) const;

  /** The amplitudes in the store: on the frame's own grid, and after ToStack on the common one. */
  cv::Mat1f Stored(Index frame) const;
  /** From the common grid to that of Stored. */
  Affine ToStored(Index frame) const;

  /** On the common grid. NaN where the frame has no pixel. */
  cv::Mat1f Registered(Index frame) const;

  /** The registered frames as bands. They replace the others in the store. */
  std::shared_ptr<GDALDataset> ToStack(const Threads& threads, const Progress& progress);

  /** The least share of a frame that lies on the common grid. */
  double LeastShareOnGrid() const;

  /** The coefficients of each frame's map, as CSV. */
  std::string ToCsv() const;

private:
  Findings Describe() const;

  std::unique_ptr<FrameStore> m_Store;
  std::vector<std::optional<Placement>> m_Placements;
  bool m_IsStoreRegistered = true;
};

} // namespace otb::sar

#endif
