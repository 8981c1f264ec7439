// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARFilterApplication.h"
#include "otbSARLabeller.h"
#include "otbSARNumberParsing.h"
#include "otbSARScoreTable.h"
#include "otbSARScorecard.h"

#include <boost/algorithm/string.hpp>
#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARDetectionScore : public FilterApplication
{
public:
  using Self = SARDetectionScore;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARDetectionScore, FilterApplication);

private:
  void DoInit() override
  {
    Describe({"SARDetectionScore", "Scores detections against the truth: Pd, false objects, precision, F1 and the ROC.",
              "A detection hits a target if its centroid lies in it or within the tolerance. Detections and targets "
              "are paired one to "
              "one, as many as can be; the other detections are false. The curve follows the threshold on the score.",
              "A second object on one target is false. A target in a raster is the convex outline of its pixels. "
              "Targets under a mask count as missed.",
              "SARSimulation, and any detector"});
    AddParameter(Wrapper::ParameterType_InputFilename, "in", "Detections");
    SetParameterDescription("in", "A detector's -outvec, -out or -outscore.");
    AddParameter(Wrapper::ParameterType_InputFilename, "truth", "Truth");
    SetParameterDescription(
        "truth", "Points or polygons; a raster that is positive on the targets; or a CSV with the columns col and row, "
                 "lon and lat, x and y, wkt, or x1, y1 to x4, y4 for the corners of a box in pixels.");
    AddImageInput("image", "Image",
                  "The scene that objects were found in. It gives their area, and ties pixels to places on Earth.");
    MandatoryOff("image");
    AddNumber(
        "tolerance", "Tolerance", "auto",
        "In pixels, or in metres as in 10m. With auto it is 3 pixels, or 30 m where only places on Earth are known.");
    AddNumber("pfa", "False-alarm probability", "none",
              "The threshold of a score raster. Objects with a lower score are left out of the result too.");
    AddTextOutput("outcsv", "Curve", "The figures at each threshold, as CSV.");
    AddTextOutput("outplot", "Plot", "Pd against false objects, as SVG.");
    StartGroup("Details");
    AddNumber("select", "Selection", "all", "Take only the truth in which a field has a value, as in mission=2.");
    AddNumber("merge", "Merging gap", "10",
              "In a raster, detections with at most this many pixels between them form one object.");
    AddNumber("minarea", "Smallest object", "1", "In a raster, objects of fewer pixels are dropped.");
    AddPixelSizeOption();
    AddNumber(
        "area", "Area", "auto",
        "That was searched, in square kilometres. With auto it is that of a raster's tested pixels, or of -image.");
    StartGroup("Result");
    for (const auto& [key, name] : {std::pair{"targets", "Targets"},
                                    {"hits", "Hits"},
                                    {"falseobjects", "False objects"},
                                    {"pd", "Pd, which is the recall"},
                                    {"precision", "Precision"},
                                    {"f1", "F1"},
                                    {"falseperkm2", "False objects per km2"}})
    {
      AddAnswer(key, name, Text(name, " of the result; -1 if it is undefined."));
    }
    SetExample({{"in", "ships.gpkg"},
                {"truth", "truth.gpkg"},
                {"image", "scene.tif"},
                {"outcsv", "roc.csv"},
                {"outplot", "roc.svg"}});
  }

  Scorecard::Settings GetSettings()
  {
    Scorecard::Settings settings{GetParameterString("in"), GetParameterString("truth")};
    if (const std::string selection = GetText("select"); IsChanged("select"))
    {
      const std::size_t equals = selection.find('=');
      if (equals == std::string::npos)
      {
        throw Error("-select cannot be \"", selection, "\". Give a field and its value, as in mission=2.");
      }
      settings.selection = {selection.substr(0, equals), selection.substr(equals + 1)};
    }
    if (const std::string tolerance = GetText("tolerance"); !IsAuto("tolerance"))
    {
      settings.toleranceIsMetres = boost::ends_with(tolerance, "m");
      const std::size_t unit = settings.toleranceIsMetres ? 1 : (boost::ends_with(tolerance, "px") ? 2 : 0);
      settings.tolerance = ParseReal("-tolerance", tolerance.substr(0, tolerance.size() - unit), 0, 1e6);
    }
    if (const std::optional<double> pfa = GetOptionalReal("pfa", LowestPfa, HighestPfa))
    {
      settings.leastScore = -std::log10(*pfa);
    }
    settings.ground = IsGiven("image") ? std::optional(OpenGround("image")) : std::nullopt;
    settings.pixelSize = GetPixelSize();
    settings.area = GetOptionalReal("area", 1e-12, 1e9);
    settings.gap = GetInteger("merge", 0, Labeller::MaximumGap);
    settings.leastArea = GetInteger("minarea", 0, std::numeric_limits<int>::max());
    return settings;
  }

  void Process() override
  {
    Scorecard::Settings settings = GetSettings();
    const Progress::Pointer progress = StartProgress("Scoring");
    settings.progress = [&](double share) { progress->Advance(share); };
    const Scorecard card(settings);
    progress->Finish();
    std::vector<std::string> files = InputFiles();
    files.insert(files.end(), card.Files().begin(), card.Files().end());
    StagedOutputs staged(files);
    WriteText("outcsv", staged, [&] { return card.ToCsv(); });
    WriteText("outplot", staged, [&] { return card.ToSvg(); });
    Commit(staged);
    Log(card.Describe());
    const Scorecard::Row& row = card.Result();
    for (const auto& [key, value] : {std::pair<const char*, double>{"targets", row.targets},
                                     {"hits", row.hits},
                                     {"falseobjects", row.falseObjects},
                                     {"pd", row.Recall()},
                                     {"precision", row.Precision()},
                                     {"f1", row.F1()},
                                     {"falseperkm2", row.FalseDensity()}})
    {
      SetAnswer(key, std::isnan(value) ? -1 : value);
    }
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARDetectionScore)
