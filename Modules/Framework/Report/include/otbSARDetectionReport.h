// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectionReport_h
#define otbSARDetectionReport_h

#include "otbSARQuicklook.h"
#include "otbSARMeasurement.h"
#include "otbSARObjectWriter.h"
#include "otbSARPixelCounts.h"
#include "otbSARFindings.h"
#include "otbSARCFARThreshold.h"
#include "otbSARTailCounts.h"

namespace otb::sar
{

/** An HTML element of this text; and a cell of a table. */
std::string Element(const char* name, const std::string& text, const char* attributes = "");
std::string CellOf(const FieldValue& value);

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

  struct Object
  {
    Index id = 0;
    float score = 0;
    Index area = 0;
    Measurement measurement;
    std::vector<FieldValue> values;
  };
  void AddObject(const Object& object);

  /** For a detector that sets objects aside, with the fields that they have, and that knows the land. */
  void ShowScreening(std::vector<ObjectField> rejectedFields, Quicklook::Land land);
  void AddRejected(const Object& object);

  struct Run
  {
    std::string title;
    std::string command;
    Findings log;
    /** Unset if the scores are no probabilities. */
    std::optional<double> pfa;
    PixelCounts counts;
    const ThresholdMap* thresholds = nullptr;
    double speckleThreshold = 0;
    /** HTML that ToHtml puts before its own sections. */
    std::string preface;
  };
  std::string ToHtml(const Run& run);

  /** The parts of ToHtml, for a page of several scenes. Of the page's `run`, the thresholds play no part. */
  std::string Section(const Run& run);
  static std::string Page(const Run& run, const std::vector<std::pair<Index, const char*>>& counts,
                          const std::string& sections);

private:
  /** The objects of the highest scores, of all that were counted. */
  struct Listing
  {
    std::vector<ObjectField> fields;
    const char* title;
    /** For links, and for the marks on the pictures. */
    const char* anchor;
    const char* colour;
    Index count = 0;
    /** The strongest objects so far, as a heap with the weakest on top. */
    std::vector<Object> listed{};

    bool HasRoomFor(const Object& object) const;
    void Add(const Object& object);
  };

  static bool Outranks(const Object& a, const Object& b);
  std::string Scene() const;
  std::string Tail(const Run& run) const;
  std::string Thresholds(const Run& run) const;
  std::string Chips(const Object& object, const char* colour) const;
  std::string Table(const Listing& listing) const;

  std::vector<Quicklook> m_Quicklooks;
  const GroundModel& m_Ground;
  TailCounts m_Tail;
  Listing m_Objects;
  Listing m_Rejected;
  Quicklook::Land m_Land;
};

} // namespace otb::sar

#endif
