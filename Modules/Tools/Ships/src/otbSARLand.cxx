// SPDX-License-Identifier: Apache-2.0
#include "otbSARLand.h"

#include "otbSARError.h"
#include "otbSARLandStages.h"
#include "otbSARWorldLand.h"

namespace otb::sar
{
namespace
{

/** Empty if there is none to be had, which only `Auto` allows. */
cv::Mat1b ChooseCoastline(LandSource source, const Overview& overview, const GroundModel& ground, Findings& findings)
{
  if (source == LandSource::Coastline && !ground.IsPlaced())
  {
    throw Error(
        "The image has no place on Earth, so the coastline cannot be laid on it. Use -land image, or give -mask.");
  }
  if (source == LandSource::Image || !ground.IsPlaced())
  {
    return {};
  }
  cv::Mat1b coastline = CoastlineOn(overview, ground);
  if (const std::string fault = Text("The world coastline cannot be read. ", WorldLand::Remedy); coastline.empty())
  {
    if (source == LandSource::Coastline)
    {
      throw Error(fault, "; or use -land image.");
    }
    findings.warnings.push_back(Text(fault, ". Until then, land is taken from the image alone."));
  }
  return coastline;
}

} // namespace

Land::Land(LandSource source, const Overview& overview, const GroundModel& ground, const Threads& threads)
  : m_Step(overview.step), m_Cells(overview.means.rect)
{
  m_Cells.Fill(Open);
  if (source == LandSource::None)
  {
    return;
  }
  const cv::Mat1b coastline = ChooseCoastline(source, overview, ground, m_Findings);
  const LandEvidence evidence(overview, ground, threads);
  const auto cellsOf = [&](const cv::Mat1b& flags) { return cv::countNonZero(flags & evidence.known); };
  const auto shareOf = [&](const cv::Mat1b& flags)
  { return 100.0 * cellsOf(flags) / std::max(cellsOf(evidence.known), 1); };
  cv::Mat1b land = cv::Mat1b::zeros(evidence.known.size());
  cv::Mat1b cells = MatrixOf<std::uint8_t>(m_Cells);
  if (!coastline.empty())
  {
    if (cv::countNonZero(coastline) > 0)
    {
      const Coast coast = CorrectedCoast(coastline, evidence);
      land = coast.land;
      cells.setTo(Doubtful, coast.doubtful);
    }
    m_Findings.notes.push_back(
        cellsOf(land) == 0 ? "The world coastline has no land here."
                           : Text("Land covers ", Fixed(shareOf(land), 1),
                                  " % of the image, by the world coastline and the image, and is not searched."));
  }
  // Against the word of the coastline it takes more to be land.
  cv::Mat1b seen =
      LandInImage(land, evidence, (coastline.empty() ? 1.2 : 3) * evidence.scale.Longest(), coastline.empty());
  if (source == LandSource::Coastline)
  {
    seen = PartsThatTouch(seen, Grown(land, {1, 1}));
  }
  if (cellsOf(seen) > 0)
  {
    m_Findings.warnings.push_back(Text("From the image alone, ", std::setprecision(2), std::min(shareOf(seen), 99.0),
                                       " % of it is taken for land, and is not searched. If that is ice, rain or a "
                                       "rough sea, set -land none and give -mask."));
  }
  land |= seen;
  m_IsAnywhere = cv::countNonZero(land) > 0;
  constexpr Index fewestPixels = 4000;
  m_IsEverywhere = m_IsAnywhere && cellsOf(~land) * m_Step * m_Step < fewestPixels;
  if (m_IsAnywhere)
  {
    cells.setTo(Covered, land & ~Berths(land, evidence));
  }
}

void Land::Draw(const PlaneView<std::uint8_t>& flags)
{
  const Rect& rect = flags.rect;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    if (y > rect.y && y % m_Step != 0)
    {
      std::copy_n(flags.At(rect.x, y - 1), rect.width, flags.At(rect.x, y));
      continue;
    }
    std::fill_n(flags.At(rect.x, y), rect.width, 0);
    const Rect cells = Rect{rect.x, y, rect.width, 1}.Cells(m_Step);
    const auto cover = [&](Index cell)
    {
      const Rect part = cells.Nth(cell).Pixels(m_Step).Within(rect);
      std::fill_n(flags.At(part.x, y), part.width, 1);
    };
    ForEachByte(m_Cells.At(cells.x, cells.y), cells.width, Covered, cover);
  }
}

} // namespace otb::sar
