// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"
#include "otbSARError.h"
#include "otbSARInputOptions.h"
#include "otbSARLabeller.h"
#include "otbSARNumberParsing.h"
#include "otbSAROutputFiles.h"
#include "otbSARScoreTable.h"
#include "otbSARScorecard.h"

#include <boost/algorithm/string.hpp>
#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class SARDetectionScore : public Application
{
public:
  using Self = SARDetectionScore;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARDetectionScore, Application);

private:
  void DoInit() override
  {
    Help help;
    help.name = "SARDetectionScore";
    help.summary = "Scores detections against the truth: Pd, false objects, precision, F1 and the ROC.";
    help.description = "A detection hits a target if its centroid lies in it or within the tolerance. Detections and "
                       "targets are paired one to one, as many as can be; the other detections are false. The curve "
                       "follows the threshold on the score. If both have the field frame, as the positions of tracks "
                       "do, they are paired frame by frame.";
    help.limitations = "A second object on one target is false. A target in a raster is the convex outline of its "
                       "pixels. Targets under a mask count as missed.";
    help.references = "SARSimulation, and any detector";
    m_Options.Describe(help);

    m_Options.AddRequired(Wrapper::ParameterType_InputFilename, "in", "Detections",
                          "A detector's -outvec, -outtracks, -out or -outscore.");
    m_Options.AddRequired(
        Wrapper::ParameterType_InputFilename, "truth", "Truth",
        "Points or polygons; a raster that is positive on the targets; or a CSV with the columns col and row, "
        "lon and lat, x and y, wkt, or x1, y1 to x4, y4 for the corners of a box in pixels.");
    m_Options
        .AddImageInput("image", "Image",
                       "The scene that objects were found in. It gives their area, and ties pixels to places on Earth.")
        .SetMandatory(false);
    m_Options.AddNumber(
        "tolerance", "Tolerance", "auto",
        "In pixels, or in metres as in 10m. With auto it is 3 pixels, or 30 m where only places on Earth are known.");
    m_Options.AddNumber("pfa", "False-alarm probability", "none",
                        "The threshold of a score raster. Objects with a lower score are left out of the result too.");
    m_Outputs.AddText("outcsv", "Curve", "The figures at each threshold, as CSV.");
    m_Outputs.AddText("outplot", "Plot", "Pd against false objects, as SVG.");
    m_Options.StartGroup("Details");
    m_Options.AddNumber("select", "Selection", "all",
                        "Take only the truth in which a field has a value, as in mission=2.");
    m_Options.AddNumber("merge", "Merging gap", "10",
                        "In a raster, detections with at most this many pixels between them form one object.");
    m_Options.AddNumber("minarea", "Smallest object", "1", "In a raster, objects of fewer pixels are dropped.");
    AddPixelSizeOption(m_Options);
    AddProductOptions(m_Options);
    m_Options.AddNumber(
        "area", "Area", "auto",
        "That was searched, in square kilometres. With auto it is that of a raster's tested pixels, or of -image.");
    m_Options.StartGroup("Result");
    m_Outputs.AddAnswer("targets", "Targets", "How many the truth has.");
    m_Outputs.AddAnswer("hits", "Hits", "The targets that are paired with a detection.");
    m_Outputs.AddAnswer("falseobjects", "False objects", "The detections that are paired with no target.");
    m_Outputs.AddAnswer("pd", "Pd, which is the recall", "Hits over targets; -1 if it is undefined.");
    m_Outputs.AddAnswer("precision", "Precision", "Hits over detections; -1 if it is undefined.");
    m_Outputs.AddAnswer("f1", "F1", "The harmonic mean of Pd and precision; -1 if it is undefined.");
    m_Outputs.AddAnswer("falseperkm2", "False objects per km2", "Over the scene's area; -1 if that is unknown.");
    m_Options.SetExample({{"in", "ships.gpkg"},
                          {"truth", "truth.gpkg"},
                          {"image", "scene.tif"},
                          {"outcsv", "roc.csv"},
                          {"outplot", "roc.svg"}});
  }

  /** The grid of -image. Its files are added to `inputFiles`. */
  GroundModel OpenGround(std::vector<std::string>& inputFiles)
  {
    const ImageFile file =
        OpenFile("-image", m_Options.GetParameter<Wrapper::InputImageParameter>("image"), GetSwath(m_Options));
    inputFiles.insert(inputFiles.end(), file.description.files.begin(), file.description.files.end());
    GroundModel ground(WithPixelSize(m_Options, file.description.georeferencing), file.Whole(), GetHeight(m_Options));
    m_Log.Add(file.description.findings);
    m_Log.Add(ground.Describe());
    return ground;
  }

  Scorecard::Settings GetSettings() const
  {
    Scorecard::Settings settings{m_Options.GetString("in"), m_Options.GetString("truth")};
    if (const std::string selection = m_Options.GetText("select"); m_Options.IsChanged("select"))
    {
      const std::size_t equals = selection.find('=');
      if (equals == std::string::npos)
      {
        throw Error("-select cannot be \"", selection, "\". Give a field and its value, as in mission=2.");
      }
      settings.selection = {selection.substr(0, equals), selection.substr(equals + 1)};
    }
    if (const std::string tolerance = m_Options.GetText("tolerance"); !m_Options.IsAuto("tolerance"))
    {
      settings.toleranceIsMetres = boost::ends_with(tolerance, "m");
      const std::size_t unit = settings.toleranceIsMetres ? 1 : (boost::ends_with(tolerance, "px") ? 2 : 0);
      settings.tolerance = ParseReal("-tolerance", tolerance.substr(0, tolerance.size() - unit), 0, 1e6);
    }
    if (const std::optional<double> pfa = m_Options.GetOptionalReal("pfa", LowestPfa, HighestPfa))
    {
      settings.leastScore = -std::log10(*pfa);
    }

    settings.pixelSize = GetPixelSize(m_Options);
    settings.area = m_Options.GetOptionalReal("area", 1e-12, 1e9);
    settings.gap = m_Options.GetInteger("merge", 0, Labeller::MaximumGap);
    settings.leastArea = m_Options.GetInteger("minarea", 0, std::numeric_limits<int>::max());
    return settings;
  }

  void Run() override
  {
    Scorecard::Settings settings = GetSettings();
    std::vector<std::string> inputFiles;
    if (m_Options.IsGiven("image"))
    {
      settings.ground = OpenGround(inputFiles);
    }
    const Progress::Pointer progress = m_Log.StartProgress("Scoring");
    settings.progress = [&](double share) { progress->Advance(share); };
    const Scorecard card(settings);
    progress->Finish();
    inputFiles.insert(inputFiles.end(), card.Files().begin(), card.Files().end());
    OutputFiles files(Context(), inputFiles);
    files.WriteText("outcsv", [&] { return card.ToCsv(); });
    files.WriteText("outplot", [&] { return card.ToSvg(); });
    files.Commit();
    m_Log.Add(card.Describe());
    const Scorecard::Row& row = card.Result();
    for (const auto& [key, value] : {std::pair<const char*, double>{"targets", row.targets},
                                     {"hits", row.hits},
                                     {"falseobjects", row.falseObjects},
                                     {"pd", row.Recall()},
                                     {"precision", row.Precision()},
                                     {"f1", row.F1()},
                                     {"falseperkm2", row.FalseDensity()}})
    {
      m_Outputs.SetAnswer(key, std::isnan(value) ? -1 : value);
    }
  }
};

} // namespace otb::sar

OTB_APPLICATION_EXPORT(otb::sar::SARDetectionScore)
