// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARObjectCollector_h
#define otbSARObjectCollector_h

#include "otbSARLabeller.h"
#include "otbSARObjectWriter.h"
#include "otbSARCFARThreshold.h"
#include "otbSARPixelCounts.h"
#include "otbSARRepeatedObjects.h"
#include "otbSARWaitingRuns.h"

#include <limits>
#include <vector>

namespace otb::sar
{

struct ObjectRules
{
  Index merge = 0;
  Index minimumArea = 1;
  Index maximumArea = std::numeric_limits<Index>::max();
  /** More objects than this stop the run. */
  Index mostObjects = std::numeric_limits<Index>::max();
  /** The rate of the pixel decision, which tells early whether there will be too many. */
  double pfa = 0;
  /** An object that two of them show counts once. */
  Bursts bursts = Bursts();
};

/** What a detector's objects carry after their score and peak. */
struct OwnFields
{
  std::vector<ObjectField> fields;
  std::function<std::vector<FieldValue>(const Blob&)> values;
  Geometry geometry = Geometry::Box;
};

/** Counts the pixels of a detection mask as its tiles go by, and turns the detections into objects.
 * Memory: that of WaitingRuns, the labellers and RepeatedObjects. */
class ObjectCollector
{
public:
  using AttributesOfPixel = std::function<ObjectAttributes(Index, Index)>;

  /** The fields to give the writer. */
  static std::vector<ObjectField> Fields(const OwnFields& own);

  /** Gets each object, with the values of those fields. */
  using Receiver = std::function<void(const Blob&, const std::vector<FieldValue>&)>;

  /** `receiver` may be empty. */
  ObjectCollector(const Rect& region, const ObjectRules& rules, Receiver receiver, OwnFields own);
  ObjectCollector(const ObjectCollector&) = delete;
  ObjectCollector& operator=(const ObjectCollector&) = delete;

  /** Tiles come row by row, from left to right. The score is read only if there is a receiver. */
  void Add(const Rect& tile, const Decisions& decisions, const AttributesOfPixel& attributesOf);
  void Finish();

  const PixelCounts& Counts() const
  {
    return m_Counts;
  }
  std::string Summary(std::optional<double> pfa) const;

private:
  void Receive(const Blob& blob);
  void HandOn(const Blob& blob) const;
  void CheckCount(Index row) const;

  Rect m_Region;
  ObjectRules m_Rules;
  Receiver m_Receiver;
  OwnFields m_Own;
  /** One for each kind of detection. */
  std::vector<Labeller> m_Labellers;
  WaitingRuns m_Waiting;
  RepeatedObjects m_Repeated;
  PixelCounts m_Counts;
  Index m_Objects = 0;
  Index m_Rejected = 0;
  Index m_SeenTwice = 0;
};

} // namespace otb::sar

#endif
