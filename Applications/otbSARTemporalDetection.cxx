// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"
#include "otbSARError.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTemporalKernelImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARTemporalDetection : public DetectorApplication
{
public:
  using Self = SARTemporalDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARTemporalDetection, DetectorApplication);

private:
  using Filter = TemporalDetectionImageFilter;

  void DoInit() override
  {
    Describe(
        {"SARTemporalDetection",
         "Finds weak movers in a sequence of SAR frames, from the way each pixel changes in time.",
         "Slides two windows along each pixel's series, sorts both, and sums their differences. Static clutter and "
         "noise "
         "cancel, and a mover that crosses the pixel leaves two peaks. The frames come from a video SAR, or from one "
         "complex image through SARSubapertures.\n\n"
         "With the calibrated estimator, -pfa is the chance that a pixel without a mover is flagged at any time, under "
         "the "
         "threshold rule. The neighbourhood rule keeps only those whose neighbours along azimuth are crossed in order, "
         "which leaves far fewer false alarms. The published estimator applies -threshold to scene-wide z-scores.",
         "The frames must be registered. The neighbourhood rule and the speed need motion along azimuth. A pixel that "
         "lacks "
         "data in any frame is left out. Tall objects whose image drifts look like movers. Speeds are shown on "
         "simulated data alone.",
         "SARSubapertures, SARSimulation. Chen, Yang, Wang and Li, Moving target monitoring algorithm based on "
         "high-frame-rate SAR images, Journal of Radars 11(6), 2022."});
    AddParameter(Wrapper::ParameterType_InputImageList, "il", "Frames");
    SetParameterDescription(
        "il", "One file whose bands are the frames, or one file a frame, in the order of time. Real or complex.");
    AddOutputsAndRate(" Also first and last, the frames of its crossings; direction, which is 1 towards higher rows or "
                      "columns and else -1; "
                      "px_frame, its pixels a frame along azimuth; and, given -interval, speed in metres a second.",
                      Filter::DefaultSeriesPfa);
    AddNumber(
        "length", "Window length", "20",
        "In frames, best a third of the time that a mover takes to pass. Up to eight may be given, as in 10,20,30.");
    AddChoices("rule", "Decision rule", "What makes a detection.",
               {{"neighbourhood", "Neighbours along azimuth pass the threshold in order, with twin peaks"},
                {"threshold", "The pixel passes the threshold"}});
    AddChoices("polarity", "Polarity", "What a mover does to a pixel.",
               {{"any", "Any change"}, {"bright", "It brightens it"}, {"dark", "It darkens it, as a shadow does"}});
    AddAzimuthOption();
    AddNumber("interval", "Frame interval", "none", "In seconds, to give objects their speed.");
    AddOption(Wrapper::ParameterType_Bool, "subapertures", "Frames are subapertures",
              "The frames come from SARSubapertures, where a mover's image runs at twice its speed. The field speed is "
              "then halved.");
    AddRasterOutput("outtime", "Crossing time",
                    "At each detection, when the mover crossed it, in frames from 1. NaN elsewhere.",
                    Wrapper::ImagePixelType_float);
    AddRasterOutput("outmap", "Mapped series",
                    "The kernel's value for each position of the windows, as bands. Several lengths follow each other.",
                    Wrapper::ImagePixelType_float);
    StartGroup("Kernel");
    AddNumber("gap", "Gap", "auto",
              "From the start of one window to that of the other, in frames. With auto it is the length.");
    AddNumber("eta", "Eta", "10", "The kernel is d exp(d / eta), for a difference d of z-scores.");
    AddNumber("radius", "Smoothing radius", "0",
              Text("Each frame is first averaged over a square of twice this many pixels plus one a side. From 0 to ",
                   KernelSettings::MaximumRadius, "."));
    AddNumber("threshold", "Threshold", "9", "The z-score that the published estimator asks of the map.");
    AddNumber("maxshift", "Greatest shift", Text(Filter::DefaultGreatestShift),
              "Frames that lie more pixels apart than this are refused as unregistered.");
    AddCommonOptions({true, false});
    SetExample({{"il", "frames.tif"}, {"length", "10,20,30"}, {"interval", "0.07"}, {"outvec", "movers.gpkg"}});
  }

  /** Returns the bands of its map. */
  template <class TFilter>
  int Connect(TFilter& filter)
  {
    KernelSettings kernel{{}, GetReal("eta", 0.1, 1e6), GetInteger("radius", 0, KernelSettings::MaximumRadius)};
    for (const int length : GetIntegers("length", 1, WindowPair::MaximumLength))
    {
      kernel.windows.push_back({length, IsAuto("gap") ? length : GetInteger("gap", 1, WindowPair::MaximumLength)});
    }
    filter.SetKernel(kernel);
    filter.SetGreatestShift(GetReal("maxshift", 0.1, 1000));
    const std::vector<const AnyImage*> frames = ReadFrames("il", KernelSettings::MaximumFrames);
    const_cast<AnyImage*>(frames[0])->UpdateOutputInformation();
    filter.SetFrames(frames);
    kernel.Check(filter.GetFrameCount());
    return static_cast<int>(kernel.Steps(filter.GetFrameCount()));
  }

  OwnFields MotionFields() const
  {
    using Type = ObjectField::Type;
    OwnFields own{
        {{"first", Type::Real, 1}, {"last", Type::Real, 1}, {"direction", Type::Whole}, {"px_frame", Type::Real, 5}},
        {}};
    const std::optional<double> interval = GetOptionalReal("interval", 1e-9, 1e9);
    if (interval)
    {
      if (!Ground().KnowsMetres())
      {
        throw Error("A speed needs the size of a pixel, and the frames are not georeferenced. Give -pixelsize, or "
                    "leave out -interval.");
      }
      own.fields.push_back({"speed", Type::Real, 3});
    }
    own.values =
        [this, seconds = interval.value_or(1) * (GetParameterInt("subapertures") != 0 ? 2 : 1)](const Blob& blob)
    {
      const double pace = Filter::PixelsPerFrame(blob.Attributes());
      const auto [x, y] = blob.GetMoments().centroid;
      const GroundModel::Axes axes = Ground().AxesAt({x + 0.5, y + 0.5});
      const Point step = GetAzimuth() == Axis::Rows ? axes.row : axes.column;
      return std::vector<FieldValue>{blob.Attributes().Least(), blob.Attributes().Greatest(), pace / std::abs(pace),
                                     std::abs(pace), std::abs(pace) * std::hypot(step.x, step.y) / seconds};
    };
    return own;
  }

  void Process() override
  {
    const bool isCalibrated = GetChoice<Estimator>("estimator") == Estimator::Calibrated;
    if (isCalibrated && IsChanged("threshold"))
    {
      throw Error("-threshold belongs to -estimator published. Choose that, or set -pfa.");
    }
    if (Writes("outmap") && !Writes("out") && !Writes("outscore") && !Writes("outvec") && !Writes("outtime") &&
        !Writes("outreport"))
    {
      const auto mapper = TemporalKernelImageFilter::New();
      mapper->SetLevelsFrames(isCalibrated);
      const int bands = Connect(*mapper);
      RunFilter(*mapper, {{"outmap", mapper->GetMapOutput(), LeftOut, bands}}, "Mapping");
      return;
    }
    const Filter::Pointer filter = Filter::New();
    filter->SetDecision({GetChoice<TemporalRule>("rule"), GetChoice<Polarity>("polarity"), GetAzimuth(),
                         GetReal("threshold", 0.01, 1e6)});
    const int bands = Connect(*filter);
    RunDetector(*filter, MotionFields(),
                {{"outtime", filter->GetTimeOutput()}, {"outmap", filter->GetMapOutput(), LeftOut, bands}});
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARTemporalDetection)
