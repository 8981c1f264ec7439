// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameBlock_h
#define otbSARFrameBlock_h

#include "otbSARProjectionKernels.h"
#include "otbSARSegments.h"

namespace otb::sar
{

/** The largest block over which the paths of a plan are biquadratic, to a thousandth of a cycle. */
BlockShape ShapeFor(const ImagingPlan& plan);

/** Sums a group of frames of one block of pixels.
 *
 * Each pulse is added once, to a running sum. A frame is a weighted sum of segments of pulses, and so, by parts, of the
 * running sum at the cuts between them. Without weighting only the cuts at its two ends count, whatever the overlap. */
class FrameBlock
{
public:
  /** `storage` holds a block for each frame, and one more. All arguments must outlive this. */
  FrameBlock(const ImagingPlan& plan, const Segments& segments, const Rect& block, FrameGroup group, float* storage);

  /** With its storage. */
  static Index Bytes(const ImagingPlan& plan, const BlockShape& shape, int frames);

  /** The pulses that it needs. */
  Index FirstPulse() const
  {
    return m_Segments.cuts[m_FirstCut];
  }
  Index EndPulse() const
  {
    return m_Segments.cuts[m_LastCut];
  }

  /** The batches must come in order. This one holds `count` pulses from `first`. */
  void Add(const ProfileBatch& batch, Index first, Index count);

  /** Writes what the output has of it, from this band on. */
  void Finish(const PlaneView<ComplexPixel>& output, int firstBand);

private:
  using Reach = Segments::Reach;

  // Frames count from the first of the group.
  TimeSpan ApertureOf(Index row, int frame) const;
  const Reach& ReachOf(Index row, int frame) const;
  double WeightOf(Reach reach, Index segment) const;
  void AddToFrames(Index cut);
  float* FrameValues(int frame) const;
  float GainOf(Index row, int frame) const;
  void LeaveOutAmbiguous(int frame) const;

  const ImagingPlan& m_Plan;
  const Segments& m_Segments;
  BlockShape m_Shape;
  Rect m_Rect;
  FrameGroup m_Group;
  float* m_Storage;
  BlockSum::Positions m_Nodes{};
  /** Of each row's middle; or one for all, if the aperture does not slide. */
  std::vector<TimeSpan> m_Wholes;
  /** Of those rows, frame after frame. */
  std::vector<Reach> m_Reaches;
  Index m_FirstCut = 0;
  Index m_LastCut = 0;
  Index m_NextCut = 0;
  /** The frames that the cuts have reached, and not yet left. */
  int m_FirstOpen = 0;
  int m_EndOpen = 0;
};

} // namespace otb::sar

#endif
