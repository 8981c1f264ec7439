// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"

#include "otbSARError.h"
#include "otbSARCombinedDetectionImageFilter.h"
#include "otbSARDetectionReport.h"

namespace otb::sar
{
namespace
{

Findings DescribeGround(const GroundModel& ground, bool pixelSizeGiven)
{
  Findings findings;
  if (ground.IsPlaced())
  {
    findings.notes.push_back(Text("The image is placed by ", ground.Method(), ". Object sizes are in metres."));
    if (pixelSizeGiven)
    {
      findings.warnings.emplace_back("-pixelsize is not used, since the georeferencing gives the size.");
    }
    return findings;
  }
  findings.notes.push_back(Text("The image is not georeferenced, so objects have no lon and lat. Their sizes are in ",
                                ground.KnowsMetres() ? "metres." : "pixels; set -pixelsize to have metres."));
  if (!ground.Method().empty())
  {
    findings.warnings.push_back(Text("The image cannot be placed on Earth by ", ground.Method(),
                                     ". Mend its georeferencing with gdal_edit.py."));
  }
  return findings;
}

} // namespace

void DetectorApplication::RunPolarisations(
    const std::function<CFARImageFilter::Pointer(const FloatImage*, PixelScale)>& make)
{
  const auto detectorOf = [&](const Input& input)
  { return make(Read<FloatImage>(input, std::nullopt, true), input.radiometry.format.scale); };
  const std::string combination = GetParameterString("combine");
  if (combination == "none")
  {
    if (IsGiven("in2"))
    {
      throw Error("-in2 needs a way to combine it with -in. Give -combine or, or -combine and.");
    }
    RunDetector(*detectorOf(OpenInputs({"in"})[0]));
    return;
  }
  std::vector<CFARImageFilter::Pointer> detectors;
  for (const Input& input : OpenPolarisations("in", "in2"))
  {
    Configure(*detectors.emplace_back(detectorOf(input)));
    detectors.back()->SetOpeningRadius(0);
  }
  AddReadingMargin(detectors[0]->GetMargin());
  const auto combined = CombinedDetectionImageFilter::New();
  combined->SetDetectors(detectors[0], detectors[1], combination == "and");
  RunDetector(*combined);
}

void DetectorApplication::RunDetector(CFARImageFilter& detector, const OwnFields& fields,
                                      std::vector<RasterOutput> rasters)
{
  Configure(detector);
  const ObjectRules rules = GetObjectRules();
  Log(DescribeGround(Ground(), GetPixelSize().has_value()));
  rasters.insert(rasters.begin(),
                 {{"out", detector.GetMaskOutput(), MaskNoData}, {"outscore", detector.GetScoreOutput(), ScoreNoData}});
  Offer(detector, rasters);
  if (!WritesFiles())
  {
    return;
  }

  const std::unique_ptr<Writing> writing = StartWriting(detector, rasters);
  const auto objects = OpenObjects("outvec", writing->staged, Ground(), ObjectCollector::Fields(fields));
  const std::optional<std::filesystem::path> reportPath = StageText("outreport", writing->staged);
  const bool describesObjects = objects || reportPath;
  detector.SetAttributesEnabled(describesObjects);
  detector.SetScoreSparse(!reportPath && !Writes("outscore"));
  if (describesObjects)
  {
    detector.SetOutputEnabled(detector.GetScoreOutput(), true);
  }
  EstimateStatistics(detector);

  std::optional<DetectionReport> report;
  if (reportPath)
  {
    report.emplace(OuterImages(), Ground(), ObjectCollector::Fields(fields));
  }
  const auto receive = [&](const Blob& blob, const std::vector<FieldValue>& values)
  {
    objects ? objects->Write(blob, values) : void();
    report ? report->AddObject(blob, values) : void();
  };
  // Objects are always those of the whole image.
  const Rect region = describesObjects ? Ground().Image() : writing->Region();
  ObjectCollector collector(region, rules, describesObjects ? receive : ObjectCollector::Receiver(), fields);
  const auto attributesOf = [&](Index x, Index y)
  { return describesObjects ? detector.AttributesOf(x, y) : ObjectAttributes(0, {}, 0, detector.KindOf(x, y)); };
  StreamFilter(detector, *writing, region, "Detecting",
               [&](const Rect& tile)
               {
                 const Decisions decisions{BufferOf(*detector.GetMaskOutput()), BufferOf(*detector.GetScoreOutput())};
                 collector.Add(tile, decisions, attributesOf);
                 report ? report->AddTile(tile, decisions) : void();
               });
  collector.Finish();
  objects ? objects->Close() : void();

  const std::optional<double> pfa = detector.ScoresAreProbabilities() ? std::optional(detector.GetPfa()) : std::nullopt;
  if (report)
  {
    const std::string title =
        FirstFile().empty() ? GetName() : Text(GetName(), ": ", std::filesystem::path(FirstFile()).filename().string());
    WriteText(*reportPath,
              report->ToHtml({title, CommandLine(), Logged(), pfa, collector.Tested(), collector.Detections()}));
  }
  Commit(writing->staged);
  detector.SetScoreSparse(false);
  Offer(detector, rasters);
  Log({{collector.Summary(pfa)}, {}});
}

} // namespace otb::sar
