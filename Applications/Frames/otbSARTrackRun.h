// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTrackRun_h
#define otbSARTrackRun_h

#include "otbSARDetectorRun.h"
#include "otbSARFrameSequence.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTracker.h"

namespace otb::sar
{

/** The part of SARTemporalDetection that makes -outtracks. */
class TrackRun : public DetectorCompanion
{
public:
  static void AddOptions(Options& options);

  /** Stages the file. */
  TrackRun(const RunContext& context, const FrameFiles& input, FrameSequence& sequence);

  const FrameTiming& Timing() const
  {
    return m_Timing;
  }

  /** Follows what stands out in single frames. The frames must outlive this. */
  void Follow(const AlignedFrames& frames, bool shadows, bool echoes);

  /** From now on, the kernel's objects that have a speed give tracks too. */
  void TakeObjects(Axis azimuth)
  {
    m_Azimuth = azimuth;
  }

  /** For a run without the kernel: writes the tracks and the report, and commits them. */
  void FinishAlone();

  OutputFiles& Files() override
  {
    return m_Files;
  }
  bool WantsObjects() const override
  {
    return m_Azimuth.has_value();
  }
  void AddObject(const Blob& blob) override;
  std::string Finish() override;

private:
  RunContext m_Context;
  FrameSequence& m_Sequence;
  OutputFiles m_Files;
  std::filesystem::path m_Path;
  TrackerSettings m_Settings;
  FrameTiming m_Timing;
  TrackFields m_Fields;
  const AlignedFrames* m_Frames = nullptr;
  std::optional<Axis> m_Azimuth;
  std::vector<Track> m_Tracks;
  std::vector<Track> m_KernelTracks;
  /** The centroids of the objects that have no velocity. */
  std::vector<cv::Point2d> m_Unexplained;
};

/** See TemporalDetectionImageFilter::ObjectMotionOf. */
std::optional<TemporalDetectionImageFilter::ObjectMotion> ObjectMotionOf(const Blob& blob, Axis azimuth);

/** As the kernel checks its frames. */
Findings CheckRegistration(const AlignedFrames& frames, double greatestShift, const Threads& threads);

/** The fields that tell when an object of the kernel passed, and how fast. The ground must outlive them. */
OwnFields MotionFields(const GroundModel& ground, Axis azimuth, const FrameTiming& timing);

} // namespace otb::sar

#endif
