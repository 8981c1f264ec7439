// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARError.h"
#include "otbSARFrameTiming.h"
#include "otbSARInputOptions.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTemporalKernelImageFilter.h"
#include "otbSARTrackRun.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARTemporalDetection : public Application
{
public:
  using Self = SARTemporalDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARTemporalDetection, Application);

private:
  using Filter = TemporalDetectionImageFilter;

  void DoInit() override
  {
    Help help;
    help.name = "SARTemporalDetection";
    help.summary =
        "Single-channel GMTI: finds weak movers in a sequence of SAR frames, from the way each pixel changes in time.";
    help.description =
        "Slides two windows along each pixel's series, sorts both, and sums their differences. Static "
        "clutter and noise cancel, and a mover that crosses the pixel leaves two peaks. The frames come "
        "from a video SAR, from echoes through SARBackProjection, or from one complex image through "
        "SARSubapertures.\n\n"
        "With the calibrated estimator, -pfa is the chance that a pixel without a mover is flagged at "
        "any time, under the threshold rule. The neighbourhood rule keeps only those whose neighbours "
        "along azimuth are crossed in order, which leaves far fewer false alarms. The published "
        "estimator applies -threshold to scene-wide z-scores.\n\n"
        "-outtracks tells which vehicle was where, and when. It follows the shadows and echoes that stand "
        "out in single frames, in any direction, and takes weaker movers from the kernel. For raw video, "
        "set -register true -polarity dark.";
    help.limitations =
        "Without -register, the frames must be registered. The neighbourhood rule and an object's speed "
        "need motion along azimuth. Tall objects whose image drifts look like movers. A vehicle that never "
        "moves has no track. Speeds are shown on simulated data alone.";
    help.references = "SARBackProjection, SARRegistration, SARSubapertures, SARSimulation. Chen, Yang, Wang and Li, "
                      "Moving target monitoring algorithm "
                      "based on high-frame-rate SAR images, Journal of Radars 11(6), 2022.";
    m_Options.Describe(help);

    FrameFiles::AddOption(m_Options);
    m_Options.AddFlag("register", "Register the frames",
                      "Aligns frames that shift, turn and scale to the first one, as SARRegistration does.");
    m_Outputs.AddText("outtracks", "Tracks",
                      "A GeoPackage (.gpkg). The layer positions has track, frame, and col and row in that frame's own "
                      "pixels. The layer tracks has a line for each mover, with first, last, speed and heading.");
    AddDetectorOutputsAndRate(
        m_Options, m_Outputs,
        " Also first and last, the frames of its crossings; direction, which is 1 towards higher rows or "
        "columns and else -1; "
        "px_frame, its pixels a frame along azimuth; and, given -interval, speed in metres a second. The last three "
        "are empty unless the fit supports them.",
        Filter::DefaultSeriesPfa);
    m_Options.AddNumber(
        "length", "Window length", "20",
        "In frames, best a third of the time that a mover takes to pass. Up to eight may be given, as in 10,20,30.");
    m_Options.AddChoices("rule", "Decision rule", "What makes a detection.",
                         {{"neighbourhood", "Neighbours along azimuth pass the threshold in order, with twin peaks"},
                          {"threshold", "The pixel passes the threshold"}});
    m_Options.AddChoices(
        "polarity", "Polarity", "What a mover does to a pixel.",
        {{"any", "Any change"}, {"bright", "It brightens it"}, {"dark", "It darkens it, as a shadow does"}});
    AddAzimuthOption(m_Options);
    m_Options.AddNumber(
        "interval", "Frame interval", "none",
        "In seconds, to give objects and tracks their speed. Frames from SARBackProjection tell their own.");
    m_Options.AddFlag("subapertures", "Frames are subapertures",
                      "The frames come from SARSubapertures, where a mover's echo runs along azimuth at twice its "
                      "speed. That is then halved. Frames from SARBackProjection say so themselves.");
    m_Outputs.AddRaster("outtime", "Crossing time",
                        "At each detection, when the mover crossed it, in frames from 1. NaN elsewhere.");
    m_Outputs.AddRaster(
        "outmap", "Mapped series",
        "The kernel's value for each position of the windows, as bands. Several lengths follow each other.");
    m_Options.StartGroup("Kernel");
    m_Options.AddNumber("gap", "Gap", "auto",
                        "From the start of one window to that of the other, in frames. With auto it is the length.");
    m_Options.AddNumber("eta", "Eta", "10", "The kernel is d exp(d / eta), for a difference d of z-scores.");
    m_Options.AddNumber(
        "radius", "Smoothing radius", "0",
        Text("Each frame is first averaged over a square of twice this many pixels plus one a side. From 0 to ",
             KernelSettings::MaximumRadius, "."));
    m_Options.AddNumber("threshold", "Threshold", "9", "The z-score that the published estimator asks of the map.");
    m_Options.AddNumber("maxshift", "Greatest shift", Text(Filter::DefaultGreatestShift),
                        "Frames that lie more pixels apart than this are refused as unregistered.");
    TrackRun::AddOptions(m_Options);
    AddDetectorOptions(m_Options, RingOptions::Omitted);
    m_Options.SetExample(
        {{"il", "frames.tif"}, {"length", "10,20,30"}, {"interval", "0.07"}, {"outvec", "movers.gpkg"}});
  }

  KernelSettings GetKernel() const
  {
    KernelSettings kernel;
    kernel.eta = m_Options.GetReal("eta", 0.1, 1e6);
    kernel.radius = m_Options.GetInteger("radius", 0, KernelSettings::MaximumRadius);
    kernel.windows.clear();
    for (const int length : m_Options.GetIntegers("length", 1, WindowPair::MaximumLength))
    {
      const int gap = m_Options.IsAuto("gap") ? length : m_Options.GetInteger("gap", 1, WindowPair::MaximumLength);
      kernel.windows.push_back({length, gap});
    }
    return kernel;
  }

  Filter::Decision GetDecision() const
  {
    Filter::Decision decision;
    decision.rule = m_Options.GetChoice<TemporalRule>("rule");
    decision.polarity = m_Options.GetChoice<Polarity>("polarity");
    decision.threshold = m_Options.GetReal("threshold", 0.01, 1e6);
    return decision;
  }

  /** Parts of one aperture are registered by construction. They share no speckle, so a check would follow the movers.
   */
  double GetGreatestShift(const FrameFiles& input) const
  {
    if (input.First().description.imaging.isSubapertures && !m_Options.IsChanged("maxshift"))
    {
      return std::numeric_limits<double>::infinity();
    }
    return m_Options.GetReal("maxshift", 0.1, 1000);
  }

  template <class TFilter>
  void ConnectFrames(TFilter& filter, const FrameFiles& input, const InputScene& scene) const
  {
    filter.SetKernel(GetKernel());
    filter.SetGreatestShift(GetGreatestShift(input));
    filter.SetFrames({scene.Images().begin(), scene.Images().end()});
    filter.GetKernel().Check(filter.GetFrameCount());
  }

  template <class TFilter>
  static RasterOutput MapOf(TFilter& filter)
  {
    const auto steps = static_cast<int>(filter.GetKernel().Steps(filter.GetFrameCount()));
    return RasterOutput::WithBands("outmap", filter.GetMapOutput(), steps);
  }

  bool WritesAny(const std::vector<const char*>& keys) const
  {
    return std::any_of(keys.begin(), keys.end(), [this](const char* key) { return m_Outputs.Writes(key); });
  }

  bool WritesDetections() const
  {
    return WritesAny({"out", "outscore", "outthreshold", "outvec", "outtime"});
  }

  bool IsCalibrated() const
  {
    return m_Options.GetChoice<Estimator>("estimator") == Estimator::Calibrated;
  }

  /** `tracks` may be null. */
  void RunKernel(const FrameFiles& input, const InputScene& scene, TrackRun* tracks)
  {
    if (m_Outputs.Writes("outmap") && !WritesDetections() && !WritesAny({"outreport", "outtracks"}))
    {
      const auto mapper = TemporalKernelImageFilter::New();
      mapper->SetLevelsFrames(IsCalibrated());
      ConnectFrames(*mapper, input, scene);
      RunFilter(Context(), scene, *mapper, {MapOf(*mapper)}, "Mapping");
      return;
    }
    const Filter::Pointer filter = Filter::New();
    Filter::Decision decision = GetDecision();
    ConfigureDetector(m_Options, *filter);
    ConnectFrames(*filter, input, scene);
    decision.azimuth = GetAzimuth(m_Options, scene.Ground(), m_Log);
    filter->SetDecision(decision);
    if (tracks != nullptr && decision.polarity != Polarity::Dark)
    {
      tracks->TakeObjects(decision.azimuth);
    }
    const FrameTiming timing = tracks != nullptr ? tracks->Timing() : TimingOf(Context(), input, scene.Ground());
    RunDetector(Context(), scene, *filter, MotionFields(scene.Ground(), decision.azimuth, timing),
                {{"outtime", filter->GetTimeOutput()}, MapOf(*filter)}, tracks);
  }

  void RunTracks(FrameFiles& input, bool registers)
  {
    const auto polarity = m_Options.GetChoice<Polarity>("polarity");
    // The kernel adds weak echoes. On shadows it does worse than the single frames.
    const bool needsKernel = WritesDetections() || m_Outputs.Writes("outmap") ||
                             (polarity != Polarity::Dark && input.Count() >= GetKernel().FewestFrames());
    if (needsKernel)
    {
      GetKernel().Check(input.Count());
    }
    FrameSequence sequence(m_Options, m_Log, input);
    TrackRun tracks(Context(), input, sequence);
    const AlignedFrames& frames = sequence.Read(registers);
    if (!registers && !needsKernel)
    {
      m_Log.Add(CheckRegistration(frames, GetGreatestShift(input), sequence.GetThreads()));
    }
    tracks.Follow(frames, polarity != Polarity::Bright, polarity != Polarity::Dark);
    if (needsKernel)
    {
      sequence.AddStack();
      RunKernel(input, sequence.Scene(), &tracks);
    }
    else
    {
      tracks.FinishAlone();
    }
  }

  void Run() override
  {
    if (IsCalibrated() && m_Options.IsChanged("threshold"))
    {
      throw Error("-threshold belongs to -estimator published. Choose that, or set -pfa.");
    }
    FrameFiles input(m_Options, m_Log);
    const bool registers = m_Options.GetFlag("register");
    if (m_Outputs.Writes("outtracks"))
    {
      RunTracks(input, registers);
      return;
    }
    if (!registers)
    {
      RunKernel(input, input.ToScene(), nullptr);
      return;
    }
    GetKernel().Check(input.Count());
    FrameSequence sequence(m_Options, m_Log, input);
    sequence.Read(registers);
    sequence.AddStack();
    RunKernel(input, sequence.Scene(), nullptr);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARTemporalDetection)
