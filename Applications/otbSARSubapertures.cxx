// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSARSubaperturesImageFilter.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARSubapertures : public FilterApplication
{
public:
  using Self = SARSubapertures;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARSubapertures, FilterApplication);

private:
  using Filter = SubaperturesImageFilter;

  void DoInit() override
  {
    Describe(
        {"SARSubapertures", "Turns one complex SAR image into a sequence of frames, by splitting its azimuth spectrum.",
         "Each part of the spectrum was recorded at its own time, so its image is one frame. The Doppler centroid and "
         "the "
         "bandwidth are estimated, and the spectrum's weighting is undone, so that all frames are equally bright.\n\n"
         "With N frames, each resolves N times less along azimuth. The output has two pixels for each of its "
         "resolution cells.",
         "Sentinel-1 TOPS data must be deramped first, and is refused otherwise. One centroid serves the whole image. "
         "A mover's "
         "image crosses the frames at twice its speed. Frames are in the order of time if azimuth time grows with the "
         "pixels, and else reversed.",
         "SARTemporalDetection, SARSimulation. Chen, Yang, Wang and Li, Journal of Radars 11(6), 2022."});
    AddImageInput("in", "Complex image",
                  "A single-look complex image in radar geometry: a complex band, or I and Q bands.");
    AddRasterOutput("out", "Frames", "Their amplitudes, as bands. NaN where most of the input is left out.",
                    Wrapper::ImagePixelType_float);
    AddNumber("frames", "Frames", "100", Text("How many to make, from 2 to ", Filter::MaximumFrames, "."));
    AddNumber("overlap", "Overlap", "0",
              "The share of a frame's spectrum that the next one has too, up to 0.95. It sharpens the frames, and "
              "correlates them.");
    AddNumber("looks", "Range looks", "1", "The intensities of this many pixels along range are averaged into one.");
    AddAzimuthOption();
    AddNumber("centroid", "Doppler centroid", "auto", "Over the azimuth sampling rate, from -0.5 to 0.5.");
    AddNumber("bandwidth", "Azimuth bandwidth", "auto", "Over the azimuth sampling rate, from 0.05 to 1.");
    AddMaskOptions();
    AddReadingOptions();
    AddMemoryLimit();
    SetExample({{"in", "staring.tif"}, {"frames", "100"}, {"out", "frames.tif"}});
  }

  void Process() override
  {
    const Filter::Pointer filter = Filter::New();
    const int frames = GetInteger("frames", 2, Filter::MaximumFrames);
    filter->SetSettings({frames, GetReal("overlap", 0, 0.95), GetInteger("looks", 1, Filter::MaximumLooks),
                         GetAzimuth(), GetOptionalReal("centroid", -0.5, 0.5), GetOptionalReal("bandwidth", 0.05, 1)});
    filter->SetInput(ReadComplex({"in"})[0]);
    // The size of the output depends on the spectrum.
    EstimateStatistics(*filter);
    const auto [columns, rows] = filter->GetStep();
    CoarsenGround({static_cast<double>(columns), static_cast<double>(rows)}, WholeImage(*filter->GetFramesOutput()));
    RunFilter(*filter, {{"out", filter->GetFramesOutput(), LeftOut, frames, "amplitude"}}, "Splitting");
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARSubapertures)
