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

/** Mends a run that a seam has cut, since the pieces could change the order of the objects. */
void Append(std::vector<Run>& runs, const Run& run)
{
  if (runs.empty() || runs.back().last + 1 != run.first)
  {
    runs.push_back(run);
    return;
  }
  Run& left = runs.back();
  left = {run.row, left.first, run.last, std::max(left.score, run.score), std::max(left.peak, run.peak)};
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

DetectionTally::DetectionTally(const Rect& region, const ObjectRules& rules, ObjectWriter* writer)
  : m_Region(region),
    m_Rules(rules),
    m_Writer(writer),
    m_Labeller(region.Right(), rules.merge, [this](const Blob& blob) { Receive(blob); })
{
}

void DetectionTally::Add(const Rect& tile, const PlaneView<const std::uint8_t>& mask,
                         const PlaneView<const float>& score, const PlaneView<const float>& amplitude)
{
  const auto greatest = [&](const PlaneView<const float>& plane, const Run& run)
  { return *std::max_element(plane.At(run.first, run.row), plane.At(run.last + 1, run.row)); };
  m_WaitingRows.resize(tile.height);
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const std::uint8_t* row = mask.At(tile.x, y);
    const std::uint8_t* end = row + tile.width;
    m_Tested += tile.width - std::count(Find(row, end, MaskNoData), end, MaskNoData);
    for (const std::uint8_t* first = Find(row, end, MaskDetection); first != end;)
    {
      const std::uint8_t* last = std::find_if(first, end, [](std::uint8_t value) { return value != MaskDetection; });
      Run run{y, tile.x + (first - row), tile.x + (last - row) - 1};
      if (m_Writer != nullptr)
      {
        run.score = greatest(score, run);
        run.peak = greatest(amplitude, run);
      }
      m_Detections += last - first;
      if (tile.width == m_Region.width)
      {
        m_Labeller.Add(run);
      }
      else
      {
        Append(m_WaitingRows[y - tile.y], run);
      }
      first = Find(last, end, MaskDetection);
    }
  }
  if (tile.Right() == m_Region.Right())
  {
    LabelWaitingRows();
  }
}

void DetectionTally::LabelWaitingRows()
{
  for (const std::vector<Run>& runs : m_WaitingRows)
  {
    std::for_each(runs.begin(), runs.end(), [&](const Run& run) { m_Labeller.Add(run); });
  }
  m_WaitingRows.clear();
}

void DetectionTally::Receive(const Blob& blob)
{
  if (blob.Area() < m_Rules.minimumArea || blob.Area() > m_Rules.maximumArea)
  {
    ++m_Rejected;
    return;
  }
  ++m_Objects;
  if (m_Writer != nullptr)
  {
    m_Writer->Write(blob, {AsWritten(blob.Score()), AsWritten(blob.Peak())});
  }
}

void DetectionTally::Finish()
{
  m_Labeller.Finish();
  if (m_Writer != nullptr)
  {
    m_Writer->Close();
  }
}

std::string DetectionTally::Summary(double pfa) const
{
  return Text("Summary: ", m_Tested, " pixels tested, ", m_Region.Area() - m_Tested, " left out; ", m_Detections,
              " detections, against ", pfa * static_cast<double>(m_Tested), " expected by chance; ", m_Objects,
              " objects", m_Rejected > 0 ? Text(", and ", m_Rejected, " more outside -minarea and -maxarea.") : ".");
}

} // namespace otb::sar
