// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrackRun.h"

#include "otbSARError.h"
#include "otbSARFrameTiming.h"
#include "otbSARTrackReport.h"
#include "otbSARTrackWriter.h"
#include "otbSARFrameMapper.h"

namespace otb::sar
{

std::optional<TemporalDetectionImageFilter::ObjectMotion> ObjectMotionOf(const Blob& blob, Axis azimuth)
{
  return TemporalDetectionImageFilter::ObjectMotionOf(blob.Attributes(),
                                                      blob.GetMoments().covariance[azimuth == Axis::Rows ? 2 : 0]);
}

Findings CheckRegistration(const AlignedFrames& frames, double greatestShift, const Threads& threads)
{
  const Rect whole{0, 0, frames.Size().width, frames.Size().height};
  std::vector<cv::Mat1f> kept;
  Frames views(frames.Count());
  for (const Index frame : FramesToCheck(frames.Count()))
  {
    views[frame] = {kept.emplace_back(frames.Stored(frame))[0], whole};
  }
  SceneWith<Frames> scene{whole, [&](const Rect& /*patch*/) { return views; }};
  scene.threads = threads;
  return CheckRegistration(scene, frames.Count(), greatestShift);
}

void TrackRun::AddOptions(Options& options)
{
  options.StartGroup("Tracks");
  options.AddNumber("mincontrast", "Least contrast", Text(TrackerSettings::DefaultContrast),
                    "How far a shadow or an echo must stand out on average to give a track, in deviations of the "
                    "noise. From 4 to 1000.");
  options.AddNumber("minspeed", "Least speed", "auto",
                    Text("The pixels a frame that it must clearly outrun at some time. With auto it is ",
                         TrackerSettings::LeastShadowPace,
                         " for faint shadows, since those of trees drift, and else 0."));
}

TrackRun::TrackRun(const RunContext& context, const FrameFiles& input, FrameSequence& sequence)
  : m_Context(context),
    m_Sequence(sequence),
    m_Files(context, sequence.Files()),
    m_Timing(TimingOf(context, input, sequence.Scene().Ground())),
    m_Fields(sequence.Scene().Ground(), m_Timing)
{
  if (!EQUAL(CPLGetExtension(context.options.GetString("outtracks").c_str()), "gpkg"))
  {
    throw Error("-outtracks has two layers, so it must be a GeoPackage. End its name in .gpkg.");
  }
  if (const Rect frame = input.First().Whole();
      input.Count() < TrackerSettings::FewestFrames || std::min(frame.width, frame.height) < 32)
  {
    throw Error("Tracks need at least ", TrackerSettings::FewestFrames, " frames of 32 x 32 pixels, and there are ",
                input.Count(), " of ", frame.width, " x ", frame.height,
                ". Give more or larger ones, or leave out -outtracks.");
  }
  m_Path = m_Files.StageLayers("outtracks");
  m_Settings.contrast = context.options.GetReal("mincontrast", 4, 1000);
  m_Settings.leastPace = context.options.GetOptionalReal("minspeed", 0, 1000);
}

void TrackRun::Follow(const AlignedFrames& frames, bool shadows, bool echoes)
{
  m_Frames = &frames;
  m_Settings.shadows = shadows;
  m_Settings.echoes = echoes;
  if (const std::shared_ptr<Mask>& mask = m_Sequence.Scene().GetUserMask())
  {
    m_Settings.mask.create(frames.Size());
    mask->Draw({m_Settings.mask[0], m_Sequence.Scene().Ground().Image()});
  }
  Findings findings;
  const Progress::Pointer progress = m_Context.log.StartProgress("Tracking");
  m_Tracks = FindTracks(
      frames, m_Settings, m_Sequence.GetThreads(), [&](double share) { progress->Advance(share); }, findings);
  progress->Finish();
  m_Context.log.Add(findings);
}

void TrackRun::AddObject(const Blob& blob)
{
  const Axis azimuth = m_Azimuth.value_or(Axis::Rows);
  const auto [x, y] = blob.GetMoments().centroid;
  const auto motion = ObjectMotionOf(blob, azimuth);
  if (!motion)
  {
    m_Unexplained.emplace_back(x, y);
    return;
  }
  const cv::Point2d velocity = azimuth == Axis::Rows ? cv::Point2d(motion->across, motion->alongAzimuth)
                                                     : cv::Point2d(motion->alongAzimuth, motion->across);
  Track track{Track::Source::Kernel, {}};
  for (Index frame = std::lround(blob.Attributes().Least()) - 1; frame < std::lround(blob.Attributes().Greatest());
       ++frame)
  {
    track.fixes.push_back({frame, cv::Point2d(x, y) + (static_cast<double>(frame) - motion->time) * velocity});
  }
  if (track.fixes.size() > 1 && cv::norm(velocity) >= m_Settings.leastPace.value_or(0))
  {
    m_KernelTracks.push_back(std::move(track));
  }
}

std::string TrackRun::Finish()
{
  MergeTracks(m_Tracks, m_KernelTracks);
  const Lanes lanes(m_Tracks);
  if (const auto left = std::count_if(m_Unexplained.begin(), m_Unexplained.end(),
                                      [&](cv::Point2d place) { return !lanes.Hold(place); });
      left > 0)
  {
    m_Context.log.Warn(
        Text("Away from the tracks, the kernel has found ", left, left == 1 ? " object" : " objects",
             " without a clear motion, and so without a track. They may be weak movers: see them with -outvec."));
  }
  WriteTracks(m_Path, m_Tracks, *m_Frames, m_Sequence.Scene().Ground(), m_Fields);
  const auto countOf = [&](Track::Source source) {
    return std::count_if(m_Tracks.begin(), m_Tracks.end(), [&](const Track& track) { return track.source == source; });
  };
  m_Context.log.Note(Text("Tracks in ", m_Frames->Count(), " frames: ", countOf(Track::Source::Shadow), " of shadows, ",
                          countOf(Track::Source::Echo), " of echoes, and ", countOf(Track::Source::Kernel),
                          " of weak movers from the kernel."));
  return m_Context.outputs.Writes("outreport") ? TrackSection(m_Tracks, *m_Frames, m_Fields) : "";
}

void TrackRun::FinishAlone()
{
  const std::string section = Finish();
  m_Files.WriteText("outreport",
                    [&]
                    {
                      return DetectionReport::Page(
                          DescribeRun(m_Context, m_Sequence.Scene()),
                          {{static_cast<Index>(m_Tracks.size()), "tracks"}, {m_Frames->Count(), "frames"}}, section);
                    });
  m_Files.Commit();
}

OwnFields MotionFields(const GroundModel& ground, Axis azimuth, const FrameTiming& timing)
{
  using Type = ObjectField::Type;
  OwnFields own;
  own.fields = {
      {"first", Type::Real, 1}, {"last", Type::Real, 1}, {"direction", Type::Whole}, {"px_frame", Type::Real, 5}};
  if (timing.interval)
  {
    own.fields.push_back({"speed", Type::Real, 3});
  }
  own.values = [&ground, timing, azimuth](const Blob& blob)
  {
    const auto motion = ObjectMotionOf(blob, azimuth);
    // Beyond this, the speed along azimuth is too far under the mover's own.
    const bool isAlongAzimuth = motion && std::abs(motion->across) < 0.4 * std::abs(motion->alongAzimuth);
    const double pace = isAlongAzimuth ? motion->alongAzimuth : std::numeric_limits<double>::quiet_NaN();
    const auto [x, y] = blob.GetMoments().centroid;
    const GroundModel::Axes axes = ground.AxesAt({x + 0.5, y + 0.5});
    const Point step = azimuth == Axis::Rows ? axes.row : axes.column;
    const double speed =
        timing.VelocityOf({0, pace * std::hypot(step.x, step.y) / timing.interval.value_or(1)}, /*isEcho=*/true).y;
    return std::vector<FieldValue>{blob.Attributes().Least(), blob.Attributes().Greatest(), pace / std::abs(pace),
                                   std::abs(pace), std::abs(speed)};
  };
  return own;
}

} // namespace otb::sar
