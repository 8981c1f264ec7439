// SPDX-License-Identifier: Apache-2.0
#include "otbSARObjectCollector.h"

#include "otbSARError.h"
#include "otbSARScoreTable.h"

namespace otb::sar
{

std::vector<ObjectField> ObjectCollector::Fields(const OwnFields& own)
{
  std::vector<ObjectField> fields{{"score"}, {"peak"}};
  fields.insert(fields.end(), own.fields.begin(), own.fields.end());
  return fields;
}

ObjectCollector::ObjectCollector(const Rect& region, const ObjectRules& rules, Receiver receiver, OwnFields own)
  : m_Region(region),
    m_Rules(rules),
    m_Receiver(std::move(receiver)),
    m_Own(std::move(own)),
    m_Waiting(static_cast<bool>(m_Receiver)),
    m_Repeated(rules.bursts, rules.merge)
{
  for (int kind = 0; kind < ObjectAttributes::KindCount; ++kind)
  {
    m_Labellers.emplace_back(
        region.Right(), rules.merge, [this](const Blob& blob) { Receive(blob); },
        m_Receiver && m_Own.geometry == Geometry::Outline);
  }
}

void ObjectCollector::Add(const Rect& tile, const Decisions& decisions, const AttributesOfPixel& attributesOf)
{
  m_Counts.Add(tile, decisions.mask);
  std::vector<Run> runs;
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const auto addPixel = [&](Index offset)
    {
      const Index x = tile.x + offset;
      Run run{y, x, x};
      run.score = m_Receiver ? *decisions.score.At(x, y) : 0;
      run.attributes = attributesOf(x, y);
      AppendRun(runs, run);
    };
    runs.clear();
    ForEachByte(decisions.mask.At(tile.x, y), tile.width, MaskDetection, addPixel);
    if (tile.Right() < m_Region.Right())
    {
      m_Waiting.Put(y, runs);
      continue;
    }
    for (const Run& run : m_Waiting.Take(y, runs))
    {
      m_Labellers[run.attributes.Kind()].Add(run);
    }
  }
}

void ObjectCollector::CheckCount(Index row) const
{
  // Chance alarms go on to the end of the scene, so their pace tells the outcome long before.
  const auto most = static_cast<double>(m_Rules.mostObjects);
  const double byPace =
      static_cast<double>(m_Objects) * static_cast<double>(m_Region.height) / static_cast<double>(row + 1 - m_Region.y);
  const double byChance = m_Rules.pfa * static_cast<double>(m_Region.Area());
  if (m_Objects > m_Rules.mostObjects ||
      (m_Objects > std::max<Index>(m_Rules.mostObjects / 20, 10000) && std::min(byPace, byChance) > 2 * most))
  {
    throw Error("There are too many objects: ", m_Objects, " in the first ", row + 1, " of ", m_Region.height,
                " rows, and the limit for the scene is ", m_Rules.mostObjects,
                ". Lower -pfa, mask the land, set -minarea, or raise -maxobjects.");
  }
}

void ObjectCollector::Receive(const Blob& blob)
{
  if (blob.Area() < m_Rules.minimumArea || blob.Area() > m_Rules.maximumArea)
  {
    ++m_Rejected;
    return;
  }
  ++m_Objects;
  CheckCount(blob.LastRow());
  if (!m_Repeated.Hold(blob))
  {
    HandOn(blob);
  }
}

void ObjectCollector::HandOn(const Blob& blob) const
{
  if (m_Receiver)
  {
    std::vector<FieldValue> values = m_Own.values ? m_Own.values(blob) : std::vector<FieldValue>();
    values.insert(values.begin(), {AsWritten(blob.Score()), AsWritten(blob.Attributes().Peak())});
    m_Receiver(blob, values);
  }
}

void ObjectCollector::Finish()
{
  std::for_each(m_Labellers.begin(), m_Labellers.end(), std::mem_fn(&Labeller::Finish));
  const std::vector<Blob> distinct = m_Repeated.Distinct();
  m_SeenTwice = m_Repeated.Count() - static_cast<Index>(distinct.size());
  m_Objects -= m_SeenTwice;
  std::for_each(distinct.begin(), distinct.end(), [this](const Blob& blob) { HandOn(blob); });
}

std::string ObjectCollector::Summary(std::optional<double> pfa) const
{
  return Text(m_Counts.Describe(pfa), m_Objects, " objects",
              m_Rejected > 0 ? Text(", and ", m_Rejected, " more outside -minarea and -maxarea.") : ".",
              m_SeenTwice > 0 ? Text(" ", m_SeenTwice, " repeats in the overlaps of bursts are not counted.") : "");
}

} // namespace otb::sar
