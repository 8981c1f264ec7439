// SPDX-License-Identifier: Apache-2.0
#include "otbSARClutterFit.h"

#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSARRounding.h"

#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARClutterFit : public FilterApplication
{
public:
  using Self = SARClutterFit;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARClutterFit, FilterApplication);

private:
  void DoInit() override
  {
    Describe({"SARClutterFit", "Fits the laws of clutter to an image, and says which one to detect with.",
              "Fits every law that suits the quantity to all pixels of a region. For each it gives the parameters, the "
              "Kullback-Leibler "
              "distance, the Kolmogorov-Smirnov statistic, the mean square error of the density, and how many pixels "
              "lie above its "
              "thresholds against how many should.",
              "One law is fitted to the whole region, so targets, land and changes of level all count as clutter: "
              "choose an even part. "
              "Zeros take no part. The laws of a difference are those of one look without smoothing.",
              "SARCFARDetection, SARGMMDetection, SARIMPMetric, SARChangeDetection"});
    AddImageInput("in", "Image", "A SAR image, the -out of SARIMPMetric, or the -outdiff of SARChangeDetection.");
    AddChoices("quantity", "Quantity", "What the image holds.",
               {{"image", "A SAR image"}, {"imp", "An IMP metric"}, {"difference", "An intensity difference"}});
    AddNumber("region", "Region", "all", "Its first column, first row, width and height, as in 0,0,450,1000.");
    AddTextOutput("outcsv", "Table", "One row for each law, as CSV.");
    AddTextOutput("outplot", "Plot", "The measured tail and those of the laws, as SVG.");
    AddOption(Wrapper::ParameterType_String, "best", "Best law", "The name of the law to use.");
    SetParameterRole("best", Wrapper::Role_Output);
    AddAnswer("kl", "Its distance", "Its Kullback-Leibler distance from the pixels.");
    AddMaskOptions();
    AddReadingOptions();
    SetExample({{"in", "scene.tif"}, {"region", "0,0,200,200"}, {"outcsv", "laws.csv"}, {"outplot", "laws.svg"}});
  }

  Rect GetRegion(const Rect& image) const
  {
    if (!IsChanged("region"))
    {
      return image;
    }
    const std::vector<int> numbers = GetIntegers("region", 0, std::numeric_limits<int>::max());
    const Rect region = numbers.size() == 4 ? Rect{numbers[0], numbers[1], numbers[2], numbers[3]} : Rect{};
    if (region.Area() == 0 || !(region.Within(image) == region))
    {
      throw Error("-region is no part of the image. Give a first column, a first row, a width and a height within its ",
                  image.width, " x ", image.height, " pixels.");
    }
    return region;
  }

  void Process() override
  {
    const auto quantity = GetChoice<ClutterQuantity>("quantity");
    Input input = quantity == ClutterQuantity::Image ? OpenInputs({"in"})[0] : OpenPowers("in");
    const Rect region = GetRegion(WholeImage(*input.image));
    const Progress::Pointer progress = StartProgress("Reading");
    const bool isRounded = input.description.bands[input.radiometry.band].isInteger &&
                           input.radiometry.format.scale == PixelScale::Amplitude;
    std::vector<Scene> sides;
    for (int side = 0; side < (quantity == ClutterQuantity::Difference ? 2 : 1); ++side)
    {
      FloatImage& image = *Read<FloatImage>(input, region, true);
      image.UpdateOutputInformation();
      Scene& scene = sides.emplace_back(SceneOf(image));
      scene.progress = [&](double share) { progress->Advance(share); };
      scene.threads = ThreadsOf(*progress);
      input.radiometry.format.gain *= -1;
      input.radiometry.format.offset *= -1;
    }
    StagedOutputs staged(InputFiles());
    const float seen = quantity == ClutterQuantity::Image ? RoundingStep(sides[0]) : 0;
    const ClutterFit fit(quantity, sides, seen == 0 && isRounded ? std::abs(input.radiometry.format.gain) : seen);
    progress->Finish();
    WriteText("outcsv", staged, [&] { return fit.ToCsv(); });
    WriteText("outplot", staged, [&] { return fit.ToSvg(); });
    Commit(staged);
    Log(fit.Describe());
    SetParameterString("best", fit.Best().name);
    SetAnswer("kl", fit.Best().distance.kullbackLeibler);
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARClutterFit)
