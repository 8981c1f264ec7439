// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectionTally.h"

#include "otbSARError.h"
#include "otbSARScoreTable.h"

#include <array>
#include <charconv>
#include <cstring>

namespace otb::sar
{
namespace
{

/** As std::find, which is many times slower on bytes. */
const std::uint8_t* Find(const std::uint8_t* first, const std::uint8_t* last, std::uint8_t value)
{
  const void* found = std::memchr(first, value, last - first);
  return found != nullptr ? static_cast<const std::uint8_t*>(found) : last;
}

/** Joins a pixel to the run before it, across a seam too, since the pieces could change the order of the objects. */
void Append(std::vector<Run>& runs, const Run& run)
{
  if (runs.empty() || runs.back().last + 1 != run.first || runs.back().traits.Kind() != run.traits.Kind())
  {
    runs.push_back(run);
    return;
  }
  Run& left = runs.back();
  left.last = run.last;
  left.score = std::max(left.score, run.score);
  left.traits.Add(run.traits);
}

/** The shortest decimal that gives this float back, as a double. */
double AsWritten(float value)
{
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value).ptr;
  double result = value;
  std::from_chars(text.data(), end, result);
  return result;
}

} // namespace

std::vector<ObjectField> DetectionTally::Fields(const OwnFields& own)
{
  std::vector<ObjectField> fields{{"score"}, {"peak"}};
  fields.insert(fields.end(), own.fields.begin(), own.fields.end());
  return fields;
}

DetectionTally::DetectionTally(const Rect& region, const ObjectRules& rules, Receiver receiver, OwnFields own)
  : m_Region(region), m_Rules(rules), m_Receiver(std::move(receiver)), m_Own(std::move(own))
{
  for (int kind = 0; kind < Traits::KindCount; ++kind)
  {
    m_Labellers.emplace_back(region.Right(), rules.merge, [this](const Blob& blob) { Receive(blob); });
  }
}

void DetectionTally::Add(const Rect& tile, const Decisions& decisions, const TraitsOfPixel& traitsOf)
{
  const bool wholeRows = tile.width == m_Region.width;
  m_WaitingRows.resize(wholeRows ? 1 : tile.height);
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const std::uint8_t* row = decisions.mask.At(tile.x, y);
    const std::uint8_t* end = row + tile.width;
    m_Tested += tile.width - std::count(Find(row, end, MaskNoData), end, MaskNoData);
    for (const auto* pixel = Find(row, end, MaskDetection); pixel != end; pixel = Find(pixel + 1, end, MaskDetection))
    {
      const Index x = tile.x + (pixel - row);
      Append(m_WaitingRows[wholeRows ? 0 : y - tile.y],
             {y, x, x, m_Receiver ? *decisions.score.At(x, y) : 0, traitsOf(x, y)});
      ++m_Detections;
    }
    if (wholeRows)
    {
      LabelWaitingRows();
    }
  }
  if (tile.Right() == m_Region.Right())
  {
    LabelWaitingRows();
  }
}

void DetectionTally::LabelWaitingRows()
{
  for (std::vector<Run>& runs : m_WaitingRows)
  {
    std::for_each(runs.begin(), runs.end(), [&](const Run& run) { m_Labellers[run.traits.Kind()].Add(run); });
    runs.clear();
  }
}

void DetectionTally::Receive(const Blob& blob)
{
  if (blob.Area() < m_Rules.minimumArea || blob.Area() > m_Rules.maximumArea)
  {
    ++m_Rejected;
    return;
  }
  ++m_Objects;
  if (m_Receiver)
  {
    std::vector<FieldValue> values = m_Own.values ? m_Own.values(blob) : std::vector<FieldValue>();
    values.insert(values.begin(), {AsWritten(blob.Score()), AsWritten(blob.GetTraits().Peak())});
    m_Receiver(blob, values);
  }
}

void DetectionTally::Finish()
{
  std::for_each(m_Labellers.begin(), m_Labellers.end(), std::mem_fn(&Labeller::Finish));
}

std::string DetectionTally::Summary(std::optional<double> pfa) const
{
  return Text("Summary: ", m_Tested, " pixels tested, ", m_Region.Area() - m_Tested, " left out; ", m_Detections,
              " detections", pfa ? Text(", against ", *pfa * static_cast<double>(m_Tested), " expected by chance") : "",
              "; ", m_Objects, " objects",
              m_Rejected > 0 ? Text(", and ", m_Rejected, " more outside -minarea and -maxarea.") : ".");
}

} // namespace otb::sar
