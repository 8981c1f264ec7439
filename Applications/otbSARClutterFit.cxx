// SPDX-License-Identifier: Apache-2.0
#include "otbSARClutterFit.h"

#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARInputOptions.h"
#include "otbSAROutputFiles.h"
#include "otbSARRounding.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARClutterFit : public Application
{
public:
  using Self = SARClutterFit;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARClutterFit, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARClutterFit";
    help.summary = "Fits the laws of clutter to an image, and says which one to detect with.";
    help.description = "Fits every law that suits the quantity to all pixels of a region. For each it gives the "
                       "parameters, the Kullback-Leibler distance, the Kolmogorov-Smirnov statistic, the mean square "
                       "error of the density, and how many pixels lie above its thresholds against how many should.";
    help.limitations =
        "One law is fitted to the whole region, so targets, land and changes of level all count as clutter: choose an "
        "even part. Zeros take no part. The laws of a difference are those of one look without smoothing.";
    help.references = "SARCFARDetection, SARGMMDetection, SARIMPMetric, SARChangeDetection";
    m_Options.Describe(help);

    m_Options.AddImageInput("in", "Image",
                            "A SAR image, the -out of SARIMPMetric, or the -outdiff of SARChangeDetection.");
    m_Options.AddChoices(
        "quantity", "Quantity", "What the image holds.",
        {{"image", "A SAR image"}, {"imp", "An IMP metric"}, {"difference", "An intensity difference"}});
    m_Options.AddNumber("region", "Region", "all",
                        "Its first column, first row, width and height, as in 0,0,450,1000.");
    m_Outputs.AddText("outcsv", "Table", "One row for each law, as CSV.");
    m_Outputs.AddText("outplot", "Plot", "The measured tail and those of the laws, as SVG.");
    m_Outputs.AddAnswer("best", "Best law", "The name of the law to use.", Wrapper::ParameterType_String);
    m_Outputs.AddAnswer("kl", "Its distance", "Its Kullback-Leibler distance from the pixels.");
    AddMaskOptions(m_Options);
    AddReadingOptions(m_Options);
    m_Options.SetExample(
        {{"in", "scene.tif"}, {"region", "0,0,200,200"}, {"outcsv", "laws.csv"}, {"outplot", "laws.svg"}});
  }

  void Run() override
  {
    const auto quantity = m_Options.GetChoice<ClutterQuantity>("quantity");
    InputImage input = quantity == ClutterQuantity::Image ? m_Inputs.Open("in") : m_Inputs.OpenPowers("in");
    const Rect region = m_Options.GetRegion("region", input.Whole());
    InputScene pixels(m_Options, m_Log, input, region);
    const Progress::Pointer progress = m_Log.StartProgress("Reading");
    const bool isRounded = input.Band().isInteger && input.radiometry.format.scale == PixelScale::Amplitude;
    // Negative powers are read as zeros, so a difference is read a second time with its sign turned.
    std::vector<Scene> sides;
    for (int side = 0; side < (quantity == ClutterQuantity::Difference ? 2 : 1); ++side)
    {
      FloatImage& image = *pixels.Add<FloatImage>(input, region, UserMask::Applied);
      Scene& scene = sides.emplace_back(SceneOf(image));
      scene.progress = [&](double share) { progress->Advance(share); };
      scene.threads = ThreadsOf(*progress);
      input.radiometry.format.gain *= -1;
      input.radiometry.format.offset *= -1;
    }
    OutputFiles files(Context(), pixels.Files());
    const float seen = quantity == ClutterQuantity::Image ? RoundingStep(sides[0]) : 0;
    const ClutterFit fit(quantity, sides, seen == 0 && isRounded ? std::abs(input.radiometry.format.gain) : seen);
    progress->Finish();
    files.WriteText("outcsv", [&] { return fit.ToCsv(); });
    files.WriteText("outplot", [&] { return fit.ToSvg(); });
    files.Commit();
    m_Log.Add(fit.Describe());
    m_Outputs.SetAnswer("best", fit.Best().name);
    m_Outputs.SetAnswer("kl", fit.Best().distance.kullbackLeibler);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARClutterFit)
