// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARFilterRun.h"
#include "otbSARInputOptions.h"
#include "otbSARSubaperturesImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARSubapertures : public Application
{
public:
  using Self = SARSubapertures;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARSubapertures, Application);

private:
  using Filter = SubaperturesImageFilter;

  void DoInit() override
  {
    Help help;
    help.name = "SARSubapertures";
    help.summary = "Turns one complex SAR image into a sequence of frames, by splitting its azimuth spectrum.";
    help.description = "Each part of the spectrum was recorded at its own time, so its image is one frame. The Doppler "
                       "centroid and the bandwidth are estimated, and the spectrum's weighting is undone, so that all "
                       "frames are equally bright.\n\n"
                       "With N frames, each resolves N times less along azimuth. The output has two pixels for each of "
                       "its resolution cells.";
    help.limitations = "Sentinel-1 TOPS data needs its annotation, or must be deramped first. One centroid serves the "
                       "whole image. A mover's image crosses the frames at twice its speed. Frames are in the order of "
                       "time if azimuth time grows with the pixels, and else reversed.";
    help.references = "SARTemporalDetection, SARSimulation. Chen, Yang, Wang and Li, Journal of Radars 11(6), 2022.";
    m_Options.Describe(help);

    m_Options.AddImageInput("in", "Complex image",
                            "A single-look complex image in radar geometry: a complex band, or I and Q bands.");
    m_Outputs.AddRaster("out", "Frames", "Their amplitudes, as bands. NaN where most of the input is left out.");
    m_Options.AddNumber("frames", "Frames", "100", Text("How many to make, from 2 to ", Filter::MaximumFrames, "."));
    m_Options.AddNumber(
        "overlap", "Overlap", "0",
        "The share of a frame's spectrum that the next one has too, up to 0.95. It sharpens the frames, and "
        "correlates them.");
    m_Options.AddNumber("looks", "Range looks", "1",
                        "The intensities of this many pixels along range are averaged into one.");
    AddAzimuthOption(m_Options);
    m_Options.AddNumber("centroid", "Doppler centroid", "auto",
                        "Over the azimuth sampling rate, which is the PRF of a stripmap image. From -0.5 to 0.5.");
    m_Options.AddNumber("bandwidth", "Azimuth bandwidth", "auto", "Over the azimuth sampling rate, from 0.05 to 1.");
    AddMaskOptions(m_Options);
    AddReadingOptions(m_Options);
    m_Options.AddMemoryLimit();
    m_Options.SetExample({{"in", "staring.tif"}, {"frames", "100"}, {"out", "frames.tif"}});
  }

  /** The frames of an image that SARBackProjection has formed have times, if they split its whole spectrum. */
  static std::optional<ImagingRecord> RecordOfFrames(const ImagingRecord& image, const Filter::Settings& settings)
  {
    if (!image.wavelength)
    {
      return std::nullopt;
    }
    ImagingRecord record;
    record.wavelength = image.wavelength;
    record.isSubapertures = true;
    if (image.apertureTime && image.times.size() == 1 && !settings.bandwidth && settings.azimuth == Axis::Rows)
    {
      const double length = *image.apertureTime / (1 + (settings.frames - 1) * (1 - settings.overlap));
      record.apertureTime = length;
      for (int frame = 0; frame < settings.frames; ++frame)
      {
        record.times.push_back(image.times[0] +
                               length * (1 - settings.overlap) * (frame - (settings.frames - 1) / 2.0));
      }
    }
    return record;
  }

  /** The default is too many for a short image. One that records its resolution gets fewer instead of a refusal. */
  int FramesThatFit(const InputScene& scene, const Filter::Settings& settings)
  {
    const std::optional<double> resolution = scene.Input(0).description.imaging.resolutions[1];
    if (!resolution || m_Options.IsChanged("frames") || settings.overlap > 0 || settings.azimuth != Axis::Rows)
    {
      return settings.frames;
    }
    const Point step = scene.Ground().AxesAt({0, 0}).row;
    const double cells = static_cast<double>(scene.Ground().Image().height) * std::hypot(step.x, step.y) / *resolution;
    if (cells > 5.0 * settings.frames)
    {
      return settings.frames;
    }
    const int frames = std::max(static_cast<int>(cells / 8), 2);
    const std::string finding =
        Text("The image is too short for ", settings.frames, " frames, so ", frames, " are made.");
    m_Options.IsSetByUser("frames") ? m_Log.Warn(finding) : m_Log.Note(finding);
    return frames;
  }

  void Run() override
  {
    const Filter::Pointer filter = Filter::New();
    Filter::Settings settings;
    settings.frames = m_Options.GetInteger("frames", 2, Filter::MaximumFrames);
    settings.overlap = m_Options.GetReal("overlap", 0, 0.95);
    settings.looks = m_Options.GetInteger("looks", 1, Filter::MaximumLooks);
    settings.centroid = m_Options.GetOptionalReal("centroid", -0.5, 0.5);
    settings.bandwidth = m_Options.GetOptionalReal("bandwidth", 0.05, 1);

    InputScene scene = m_Inputs.ReadDeramped("in");
    settings.azimuth = GetAzimuth(m_Options, scene.Ground(), m_Log);
    settings.frames = FramesThatFit(scene, settings);
    filter->SetSettings(settings);
    filter->SetInput(scene.Image<ComplexImage>(0));
    // The size of the output depends on the spectrum.
    EstimateStatistics(m_Log, *filter);
    const auto [columns, rows] = filter->GetStep();
    scene.CoarsenGround({static_cast<double>(columns), static_cast<double>(rows)},
                        WholeImage(*filter->GetFramesOutput()));
    RasterOutput frames = RasterOutput::WithBands("out", filter->GetFramesOutput(), settings.frames, "amplitude");
    frames.record = RecordOfFrames(scene.Input(0).description.imaging, settings);
    RunFilter(Context(), scene, *filter, {frames}, "Splitting");
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSubapertures)
