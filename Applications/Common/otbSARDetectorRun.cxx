// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorRun.h"

#include "otbSARDetectorOptions.h"
#include "otbSARError.h"
#include "otbSARInputOptions.h"
#include "otbSARObjectOutputs.h"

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

/** Nothing for an estimator that sets no false-alarm rate. */
std::optional<double> RateOf(const CFARImageFilter& detector)
{
  return detector.ScoresAreProbabilities() ? std::optional(detector.GetPfa()) : std::nullopt;
}

/** Empty if nothing takes objects, which are then only counted. */
ObjectCollector::Receiver ReceiverFor(ObjectOutputs& objects, DetectorCompanion* companion)
{
  const bool isShared = companion != nullptr && companion->WantsObjects();
  if (!objects.HasAny() && !isShared)
  {
    return {};
  }
  return [&objects, companion, isShared](const Blob& blob, const std::vector<FieldValue>& values)
  {
    objects.AddObject(blob, values);
    if (isShared)
    {
      companion->AddObject(blob);
    }
  };
}

/** Hands on the tile that the detector has just computed. */
void CollectTile(const Rect& tile, CFARImageFilter& detector, ObjectCollector& collector, ObjectOutputs& objects)
{
  const Decisions decisions{BufferOf(*detector.GetMaskOutput()), BufferOf(*detector.GetScoreOutput())};
  const auto attributesOf = [&](Index x, Index y)
  {
    return detector.GetAttributesEnabled() ? detector.AttributesOf(x, y)
                                           : ObjectAttributes::OfKind(detector.KindOf(x, y));
  };
  collector.Add(tile, decisions, attributesOf);
  objects.AddTile(tile, decisions);
}

void DetectToFiles(const RunContext& context, const InputScene& scene, CFARImageFilter& detector,
                   const ObjectRules& rules, const OwnFields& ownFields, const std::vector<RasterOutput>& rasters,
                   DetectorCompanion* companion)
{
  // Every output is opened first, so that a bad name stops the run before the work.
  OutputFiles ownFiles(context, scene.Files());
  OutputFiles& files = companion != nullptr ? companion->Files() : ownFiles;
  FilterStream stream(files, scene, detector, rasters);
  ObjectOutputs objects(files, scene, ObjectCollector::Fields(ownFields), ownFields.geometry);
  const ObjectCollector::Receiver receiver = ReceiverFor(objects, companion);
  RequestWhatOutputsRead(detector, context.outputs, static_cast<bool>(receiver));

  EstimateStatistics(context.log, detector);

  // Objects are always those of the whole image, whatever part of it the rasters ask for.
  const Rect region = receiver ? scene.Ground().Image() : stream.RequestedRegion();
  ObjectCollector collector(region, rules, receiver, ownFields);
  stream.Run(context, region, "Detecting", [&](const Rect& tile) { CollectTile(tile, detector, collector, objects); });
  collector.Finish();

  const ThresholdMap& thresholds = detector.GetThresholdMap();
  context.log.Add(thresholds.Blindness(detector.GetSpeckleThreshold()));
  const std::string preface = companion != nullptr ? companion->Finish() : "";
  DetectionReport::Run run = DescribeRun(context, scene, detector);
  run.preface = preface;
  run.counts = collector.Counts();
  objects.Close(run);
  files.Commit();
  const std::string range = thresholds.DescribeRange();
  context.log.Note(collector.Summary(RateOf(detector)) + (range.empty() ? "" : " " + range));
}

} // namespace

void LogGround(const RunContext& context, const GroundModel& ground)
{
  context.log.Add(DescribeGround(ground, GetPixelSize(context.options).has_value()));
}

std::vector<RasterOutput> RastersOf(CFARImageFilter& detector, const Outputs& outputs)
{
  if (outputs.Writes("outthreshold") && !detector.HasLocalThreshold())
  {
    throw Error("This estimator sets one threshold for the whole image, so -outthreshold has nothing to show. Leave it "
                "out, or use -estimator calibrated.");
  }
  RasterOutput threshold{"outthreshold", detector.GetThresholdOutput()};
  threshold.isOnDemand = true;
  return {
      {"out", detector.GetMaskOutput(), MaskNoData}, {"outscore", detector.GetScoreOutput(), ScoreNoData}, threshold};
}

void RequestWhatOutputsRead(CFARImageFilter& detector, const Outputs& outputs, bool wantsObjects)
{
  detector.SetAttributesEnabled(wantsObjects);
  detector.SetScoreSparse(!outputs.Writes("outreport") && !outputs.Writes("outscore"));
  detector.SetLeastScore(
      outputs.Writes("outscore") ? 0 : std::min<double>(TailCounts::LeastScore, -std::log10(detector.GetPfa())));
  if (wantsObjects)
  {
    detector.SetOutputEnabled(detector.GetScoreOutput(), true);
  }
}

void RequestAllScores(CFARImageFilter& detector)
{
  detector.SetScoreSparse(false);
  if (detector.GetLeastScore() > 0)
  {
    detector.SetLeastScore(0);
    detector.Modified();
  }
}

DetectionReport::Run DescribeRun(const RunContext& context, const InputScene& scene)
{
  DetectionReport::Run run;
  run.title = context.options.ApplicationName();
  if (!scene.FirstFile().empty())
  {
    run.title += ": " + std::filesystem::path(scene.FirstFile()).filename().string();
  }
  run.command = context.options.CommandLine();
  run.log = context.log.Logged();
  return run;
}

DetectionReport::Run DescribeRun(const RunContext& context, const InputScene& scene, const CFARImageFilter& detector)
{
  DetectionReport::Run run = DescribeRun(context, scene);
  run.pfa = RateOf(detector);
  run.thresholds = &detector.GetThresholdMap();
  run.speckleThreshold = detector.GetSpeckleThreshold();
  return run;
}

void RunDetector(const RunContext& context, const InputScene& scene, CFARImageFilter& detector,
                 const OwnFields& ownFields, const std::vector<RasterOutput>& ownRasters, DetectorCompanion* companion)
{
  ObjectRules rules = GetObjectRules(context.options, context.outputs);
  if (ownFields.geometry == Geometry::Outline && context.options.IsLeftOpen("merge"))
  {
    rules.merge = 0;
  }
  rules.pfa = detector.GetPfa();
  rules.bursts = scene.Ground().GetBursts();
  std::vector<RasterOutput> rasters = RastersOf(detector, context.outputs);
  LogGround(context, scene.Ground());
  rasters.insert(rasters.end(), ownRasters.begin(), ownRasters.end());

  if (context.outputs.WritesFiles())
  {
    DetectToFiles(context, scene, detector, rules, ownFields, rasters, companion);
  }
  RequestAllScores(detector);
  OfferRasters(context, detector, rasters);
}

} // namespace otb::sar
