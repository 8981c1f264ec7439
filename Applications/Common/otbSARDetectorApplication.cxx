// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

Report DescribeGround(const GroundModel& ground, bool pixelSizeGiven)
{
  Report report;
  if (ground.IsPlaced())
  {
    report.findings.push_back(Text("The image is placed by ", ground.Method(), ". Object sizes are in metres."));
    if (pixelSizeGiven)
    {
      report.warnings.emplace_back("-pixelsize is not used, since the georeferencing gives the size.");
    }
    return report;
  }
  report.findings.push_back(Text("The image is not georeferenced, so objects have no lon and lat. Their sizes are in ",
                                 ground.KnowsMetres() ? "metres." : "pixels; set -pixelsize to have metres."));
  if (!ground.Method().empty())
  {
    report.warnings.push_back(Text("The image cannot be placed on Earth by ", ground.Method(),
                                   ". Mend its georeferencing with gdal_edit.py."));
  }
  return report;
}

} // namespace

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
  const auto objects = OpenObjects("outvec", writing->staged, Ground(), DetectionTally::Fields(fields));
  detector.SetTraitsEnabled(objects != nullptr);
  if (objects)
  {
    detector.SetOutputEnabled(detector.GetScoreOutput(), true);
  }
  Survey(detector);

  // Objects are always those of the whole image.
  const Rect region = objects ? Ground().Image() : writing->Region();
  DetectionTally tally(region, rules, objects.get(), fields);
  const auto traitsOf = [&](Index x, Index y)
  { return objects ? detector.TraitsOf(x, y) : Traits(0, {}, 0, detector.KindOf(x, y)); };
  StreamFilter(detector, *writing, region, "Detecting",
               [&](const Rect& tile) {
                 tally.Add(tile, {BufferOf(*detector.GetMaskOutput()), BufferOf(*detector.GetScoreOutput())}, traitsOf);
               });
  tally.Finish();
  writing->staged.Commit();
  Offer(detector, rasters);
  Log({{tally.Summary(detector.GetPfa())}, {}});
}

} // namespace otb::sar
