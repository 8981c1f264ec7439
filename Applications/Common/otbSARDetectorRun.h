// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectorRun_h
#define otbSARDetectorRun_h

#include "otbSARCFARImageFilter.h"
#include "otbSARDetectionReport.h"
#include "otbSARFilterRun.h"
#include "otbSARObjectCollector.h"

namespace otb::sar
{

/** Work that builds on a detector's objects, and whose files are committed with the detector's. */
class DetectorCompanion
{
public:
  virtual ~DetectorCompanion() = default;

  virtual OutputFiles& Files() = 0;
  virtual bool WantsObjects() const = 0;
  virtual void AddObject(const Blob& blob) = 0;
  /** Writes its files, and returns its part of the report. */
  virtual std::string Finish() = 0;
};

/** Runs a detector that has its inputs and its settings: writes the outputs that name a file, logs the summary, and
 * offers the rasters to other applications. `ownRasters` are those beside -out, -outscore and -outthreshold. */
void RunDetector(const RunContext& context, const InputScene& scene, CFARImageFilter& detector,
                 const OwnFields& ownFields = {}, const std::vector<RasterOutput>& ownRasters = {},
                 DetectorCompanion* companion = nullptr);

// The steps of RunDetector, for a run that makes its objects itself.

/** Logs how the image is placed, and in which unit its objects are measured. */
void LogGround(const RunContext& context, const GroundModel& ground);

/** -out, -outscore and -outthreshold. Throws Error if the detector has nothing for one that is named. */
std::vector<RasterOutput> RastersOf(CFARImageFilter& detector, const Outputs& outputs);

/** Scores and attributes take time, so the detector computes only those that an output will read. */
void RequestWhatOutputsRead(CFARImageFilter& detector, const Outputs& outputs, bool wantsObjects);

/** Undoes that, for other applications. */
void RequestAllScores(CFARImageFilter& detector);

/** The title, the command and the log. */
DetectionReport::Run DescribeRun(const RunContext& context, const InputScene& scene);

/** All but the counts of pixels. The detector must outlive it. */
DetectionReport::Run DescribeRun(const RunContext& context, const InputScene& scene, const CFARImageFilter& detector);

} // namespace otb::sar

#endif
