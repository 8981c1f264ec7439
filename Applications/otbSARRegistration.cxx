// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARFilterRun.h"
#include "otbSARFrameSequence.h"
#include "otbSARInputOptions.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARRegistration : public Application
{
public:
  using Self = SARRegistration;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARRegistration, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARRegistration";
    help.summary = "Aligns the frames of a video SAR, which shift, turn and scale, to the first one.";
    help.description =
        "Each frame gets the affine map that best correlates its detail with that of a key frame, and is "
        "resampled by cubic convolution. A frame that fails is named in the log, and is NaN in the output.";
    help.limitations =
        "The frames must share features that last. Tall objects still drift. What lies outside the first "
        "frame is cut off. The temporary folder needs 5 bytes for each pixel of each frame.";
    help.references = "SARTemporalDetection, whose -register does the same. Evangelidis and Psarakis, Parametric image "
                      "alignment using enhanced correlation coefficient maximization, IEEE TPAMI 30(10), 2008.";
    m_Options.Describe(help);

    FrameFiles::AddOption(m_Options);
    m_Outputs.AddRaster("out", "Aligned frames",
                        "Their amplitudes, as bands on the grid of the first. NaN where a frame has no pixel.");
    m_Outputs.AddText(
        "outcsv", "Maps",
        "A row for each frame: the pixel at column x and row y of the output lies at column a x + b y + c "
        "and row d x + e y + f of that frame.");
    AddReadingOptions(m_Options);
    m_Options.AddMemoryLimit();
    m_Options.SetExample({{"il", "frames.tif"}, {"out", "aligned.tif"}});
  }

  void Run() override
  {
    FrameFiles input(m_Options, m_Log);
    FrameSequence sequence(m_Options, m_Log, input);
    const InputScene& scene = sequence.Scene();
    OutputFiles files(Context(), input.Files());
    const auto csv = files.StageText("outcsv");
    const auto writer =
        files.OpenRaster("out", scene.Ground(), *BandsImage::New(), LeftOut, static_cast<int>(input.Count()));
    const AlignedFrames& frames = sequence.Read(/*registers=*/true);
    if (csv)
    {
      WriteTextFile(*csv, frames.ToCsv());
    }
    if (csv && !writer)
    {
      files.Commit();
      return;
    }
    BandsImage& stack = sequence.AddStack();
    if (writer)
    {
      writer->Label("amplitude");
      if (const ImagingRecord record = input.Record(); record.isSubapertures)
      {
        writer->Record(record);
      }
      StreamTiles(Context(), writer->Request().box, scene.ReadingCost(), {writer.get()}, "Writing",
                  [&](const Rect& tile)
                  {
                    Pull(stack, tile);
                    writer->Write(stack, tile);
                  });
    }
    files.Commit();
    m_Outputs.Offer("out", stack);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARRegistration)
