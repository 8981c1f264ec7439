// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFrameMapper_h
#define otbSARFrameMapper_h

#include "otbSARFindings.h"
#include "otbSARScene.h"
#include "otbSARTemporalKernel.h"

#include <optional>
#include <vector>

namespace otb::sar
{

/** The amplitudes of each frame, with any number of components between one pixel and the next. */
using Frames = std::vector<PlaneView<const float>>;

/** Of the echoes in the first row of a rectangle, the share that equal that of the frame before. */
double ShareOfTies(const Frames& frames, const Rect& rect);

/** Calls `visit` for blocks of a sequence until they have given 32 million values or 100,000 pixels, whichever is more.
 */
void SampleFrames(const SceneWith<Frames>& scene, Index frames, const std::function<Index(const Rect&)>& visit);

/** Prepares the series of a sequence's pixels, and maps them.
 *
 * The frames that a pixel lacks get its other values, shuffled, which hold no crossing. If it has fewer than the
 * shortest pair of windows needs, it is left out. */
class FrameMapper
{
public:
  /** Finds the deviation of the z-scores in the blocks of SampleFrames. With `levelsFrames`, frames whose mean clearly
   * differs from the others' are scaled to match. Throws Error if no pixel is usable or if all are equal. */
  FrameMapper(const SceneWith<Frames>& scene, Index frames, KernelSettings settings, bool levelsFrames);

  const KernelSettings& Settings() const
  {
    return m_Settings;
  }
  const Findings& Describe() const
  {
    return m_Findings;
  }

  /** Gets a few pixels of a row, and for each the share of its smoothing window that is usable: 0 if it is left out. */
  using Visitor = std::function<void(const Rect& row, const SeriesView& series, const float* shares)>;
  /** `frames` hold `region` and the radius. The visitor is called from several threads. */
  void Visit(const Frames& frames, const Rect& region, const Threads& threads, const Visitor& visitor) const;

  /** For the statistics of the scene: a pixel with a value beyond any echo counts as left out. */
  void VisitOrdinary(const Frames& frames, const Rect& region, const Threads& threads, const Visitor& visitor) const;

  void Map(const SeriesView& series, const WindowPair& windows, float* map) const;

  /** The maps of all windows, one after the other, as the components of `map`. NaN where a pixel is left out. */
  void WriteMap(const Frames& frames, const Threads& threads, const PlaneView<float>& map) const;

private:
  /** Frame after frame, and then a row that is 1 where the pixel is usable. The others are zero throughout. */
  void Load(const Frames& frames, const Rect& row, float* values, Index stride) const;
  void FindUnit(const SceneWith<Frames>& scene);
  void FindDeviation(const SceneWith<Frames>& scene, bool levelsFrames);

  KernelSettings m_Settings;
  /** The factor of each frame: one power of two, unless the frames are levelled. */
  std::vector<float> m_Gains;
  float m_Deviation = 1;
  Findings m_Findings;
};

/** The frames that CheckRegistration reads. */
std::vector<Index> FramesToCheck(Index frames);

/** Throws Error if frames lie more than `greatestShift` pixels from the middle one, and warns of less. Infinity skips
 * the check. */
Findings CheckRegistration(const SceneWith<Frames>& scene, Index frames, double greatestShift);

/** Makes `mapper` ready for a sequence, and checks its registration. */
Findings PrepareMapper(std::optional<FrameMapper>& mapper, const SceneWith<Frames>& scene, Index frames,
                       const KernelSettings& settings, bool levelsFrames, double greatestShift);

} // namespace otb::sar

#endif
