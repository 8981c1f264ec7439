// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectionReport_h
#define otbSARDetectionReport_h

#include "otbSARQuicklook.h"
#include "otbSARMeasurement.h"
#include "otbSARObjectWriter.h"
#include "otbSARFindings.h"
#include "otbSARCFARThreshold.h"
#include "otbSARTailCounts.h"

namespace otb::sar
{

/** Gathers a run as its tiles and objects go by, and makes one HTML page of it that needs no other file. Its size and
 * its memory do not grow with the image or the number of objects. */
class DetectionReport
{
public:
  static constexpr std::size_t ListedObjects = 100;

  /** The last image is the quicklook; each gives a chip. The first field is the score. */
  DetectionReport(const std::vector<AnyImage*>& images, const GroundModel& ground, std::vector<ObjectField> fields);

  void AddTile(const Rect& tile, const Decisions& decisions);
  void AddObject(const Blob& blob, const std::vector<FieldValue>& values);

  struct Run
  {
    std::string title;
    std::string command;
    Findings log;
    /** Unset if the scores are no probabilities. */
    std::optional<double> pfa;
    Index tested = 0;
    Index detections = 0;
    const ThresholdMap* thresholds = nullptr;
    double speckleThreshold = 0;
  };
  std::string ToHtml(const Run& run);

private:
  struct Object
  {
    Index id;
    float score;
    Index area;
    Measurement measurement;
    std::vector<FieldValue> values;
  };

  static bool Outranks(const Object& a, const Object& b);
  std::string Scene() const;
  std::string Tail(const Run& run) const;
  std::string Thresholds(const Run& run) const;
  std::string Table() const;

  std::vector<Quicklook> m_Quicklooks;
  const GroundModel& m_Ground;
  std::vector<ObjectField> m_Fields;
  TailCounts m_Tail;
  Index m_ObjectCount = 0;
  /** A heap of the highest scores. */
  std::vector<Object> m_Listed;
};

} // namespace otb::sar

#endif
