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

  /** Takes the spectrum from the record of an image that SARBackProjection has formed, and gives that of the frames. */
  ImagingRecord Adopt(const ImagingRecord& image, const GroundModel& ground, Filter::Settings& settings)
  {
    ImagingRecord record;
    record.isSubapertures = true;
    record.bearing = image.bearing;
    if (settings.bandwidth || settings.centroid)
    {
      return record;
    }
    const Point step = ground.AxesAt({0, 0}).row;
    settings.isAtBaseband = true;
    settings.centroid = 0;
    settings.bandwidth = std::clamp(*image.azimuthBandwidth * std::hypot(step.x, step.y), Filter::LeastBandwidth, 1.0);

    // The default is too many frames for a short image, which gets fewer instead of a refusal.
    const double cells = static_cast<double>(ground.Image().height) * *settings.bandwidth;
    if (!m_Options.IsChanged("frames") && settings.overlap == 0 && cells < 4.0 * settings.frames)
    {
      settings.frames = std::max(static_cast<int>(cells / 8), 2);
      const std::string finding = Text("The image is too short for 100 frames, so ", settings.frames, " are made.");
      m_Options.IsSetByUser("frames") ? m_Log.Warn(finding) : m_Log.Note(finding);
    }
    const double parts = 1 + (settings.frames - 1) * (1 - settings.overlap);
    if (parts * image.bandwidth.value_or(0) * image.wavelength.value_or(0) > SpeedOfLight && image.apertureTime)
    {
      m_Log.Warn("The band is so wide that a mover runs obliquely through these frames, and its speed may come out a "
                 "third too high. For speeds, form the frames with SARBackProjection -frames.");
    }
    record.platformSpeed = image.platformSpeed;
    record.delayPerMetre = image.delayPerMetre;
    for (int frame = 0; image.apertureTime && image.times.size() == 1 && frame < settings.frames; ++frame)
    {
      record.apertureTime = *image.apertureTime / parts;
      record.times.push_back(image.times[0] +
                             *record.apertureTime * (1 - settings.overlap) * (frame - (settings.frames - 1) / 2.0));
    }
    return record;
  }

  void Run() override
  {
    const Filter::Pointer filter = Filter::New();
    Filter::Settings settings;
    settings.frames = m_Options.GetInteger("frames", 2, Filter::MaximumFrames);
    settings.overlap = m_Options.GetReal("overlap", 0, Filter::MaximumOverlap);
    settings.looks = m_Options.GetInteger("looks", 1, Filter::MaximumLooks);
    settings.centroid = m_Options.GetOptionalReal("centroid", -0.5, 0.5);
    settings.bandwidth = m_Options.GetOptionalReal("bandwidth", Filter::LeastBandwidth, 1);

    InputScene scene = m_Inputs.ReadDeramped("in");
    settings.azimuth = GetAzimuth(m_Options, scene.Ground(), m_Log);
    const ImagingRecord& image = scene.Input(0).description.imaging;
    std::optional<ImagingRecord> record;
    if (image.azimuthBandwidth && image.FitsAxes(scene.Ground()) && scene.Ground().KnowsMetres() &&
        settings.azimuth == Axis::Rows)
    {
      record = Adopt(image, scene.Ground(), settings);
    }
    filter->SetSettings(settings);
    filter->SetInput(scene.Image<ComplexImage>(0));
    // The size of the output depends on the spectrum.
    EstimateStatistics(m_Log, *filter);
    const auto [columns, rows] = filter->GetStep();
    scene.CoarsenGround({static_cast<double>(columns), static_cast<double>(rows)},
                        WholeImage(*filter->GetFramesOutput()));
    RasterOutput frames = RasterOutput::WithBands("out", filter->GetFramesOutput(), settings.frames, "amplitude");
    frames.record = record;
    RunFilter(Context(), scene, *filter, {frames}, "Splitting");
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSubapertures)
