// SPDX-License-Identifier: Apache-2.0
#include "otbSARShiftField.h"

#include "otbSARError.h"
#include "otbSARRegistration.h"
#include "otbSARSensorGeometry.h"

namespace otb::sar
{
namespace
{

constexpr Index PatchSide = Registration::PatchSide;
// In pixels. A node that lies farther from the mean of two opposite neighbours is beside a seam.
constexpr double Kink = 0.7;
constexpr std::array<std::array<Index, 2>, 4> Directions{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};

double Distance(Point a, Point b)
{
  return std::hypot(a.x - b.x, a.y - b.y);
}

/** Its patches overlap by at most half. No node has a value yet. */
PointLattice LatticeOn(const Rect& image, Index mostNodes)
{
  const auto count = [&](Index length)
  { return std::clamp<Index>(DivideRoundingUp(length, PatchSide / 2) - 1, 1, mostNodes); };
  const auto first = [](Index length) { return static_cast<double>(std::min(length, PatchSide)) / 2; };
  const auto spacing = [&](Index length)
  {
    return static_cast<double>(std::max<Index>(length - PatchSide, 1)) /
           static_cast<double>(std::max<Index>(count(length) - 1, 1));
  };
  const Rect nodes{0, 0, count(image.width), count(image.height)};
  return {{first(image.width), first(image.height)},
          {spacing(image.width), spacing(image.height)},
          nodes,
          std::vector<Point>(nodes.Area(), Nowhere)};
}

/** What the patches of a lattice show together. */
struct MeasuredShifts
{
  std::optional<Point> typical;
  /** How many lie on both images. */
  Index covered = 0;
};

/** Gives a value to each node whose patch has a clear match. That is the typical shift, unless it surely differs. */
MeasuredShifts Measure(PointLattice& shifts, const Rect& image, Point offset, const ShiftField::Reader& read,
                       const Threads& threads)
{
  MeasuredShifts outcome;
  Registration all;
  std::vector<std::optional<Registration::Shift>> found(shifts.values.size());
  for (Index y = 0; y < shifts.nodes.height; ++y)
  {
    std::vector<std::array<Plane<float>, 2>> patches;
    for (Index x = 0; x < shifts.nodes.width; ++x)
    {
      const Point centre = shifts.PlaceOf({x, y, 1, 1});
      const Rect middle{static_cast<Index>(centre.x), static_cast<Index>(centre.y), 0, 0};
      const auto& [first, second] = patches.emplace_back(read(middle.Padded(PatchSide / 2).Within(image), offset));
      outcome.covered += std::isunordered(*first.At(middle.x, middle.y), *second.At(middle.x, middle.y)) ? 0 : 1;
    }
    std::vector<Registration> row(patches.size());
    threads.ForEach(shifts.nodes.width,
                    [&](Index x)
                    {
                      row[x].Add(patches[x][0], patches[x][1], patches[x][0].rect);
                      found[y * shifts.nodes.width + x] = row[x].Result();
                    });
    std::for_each(row.begin(), row.end(), [&](const Registration& one) { all.Merge(one); });
  }
  const auto withOffset = [&](const Registration::Shift& shift) {
    return Point{offset.x + shift.columns, offset.y + shift.rows};
  };
  if (const std::optional<Registration::Shift> typical = all.Typical())
  {
    outcome.typical = withOffset(*typical);
  }
  std::transform(found.begin(), found.end(), shifts.values.begin(),
                 [&, typical = outcome.typical.value_or(Nowhere)](const std::optional<Registration::Shift>& shift)
                 {
                   const Point own = shift ? withOffset(*shift) : Nowhere;
                   return shift && Distance(own, typical) < 3 * shift->error ? typical : own;
                 });
  return outcome;
}

/** The values within so many nodes, without those that are missing. */
std::vector<Point> ValuesIn(const PointLattice& shifts, const Rect& nodes)
{
  std::vector<Point> values;
  const Rect near = nodes.Within(shifts.nodes);
  for (Index index = 0; index < near.Area(); ++index)
  {
    if (const Point value = shifts.ValueOf(near.Nth(index).x, near.Nth(index).y); IsFinite(value))
    {
      values.push_back(value);
    }
  }
  return values;
}

/** The means of a node's opposite neighbours. They are NaN where one is missing. */
std::vector<Point> MeansAcross(const PointLattice& shifts, const Rect& node)
{
  std::vector<Point> means;
  for (const auto& [right, down] : Directions)
  {
    if (node.Moved(right, down).Within(shifts.nodes).Area() > 0 &&
        node.Moved(-right, -down).Within(shifts.nodes).Area() > 0)
    {
      means.push_back(
          Between(shifts.ValueOf(node.x + right, node.y + down), shifts.ValueOf(node.x - right, node.y - down), 0.5));
    }
  }
  return means;
}

Point MeanOf(const std::vector<Point>& points)
{
  Point mean;
  for (std::size_t count = 1; count <= points.size(); ++count)
  {
    mean = Between(mean, points[count - 1], 1.0 / static_cast<double>(count));
  }
  return points.empty() ? Nowhere : mean;
}

/** Each node takes what `valueOf` makes of the old values. */
template <class TValueOf>
void Revise(PointLattice& shifts, const TValueOf& valueOf)
{
  std::vector<Point> values;
  for (Index index = 0; index < shifts.nodes.Area(); ++index)
  {
    values.push_back(valueOf(shifts.nodes.Nth(index), shifts.values[index]));
  }
  shifts.values = std::move(values);
}

/** A change or a pattern may match by chance. So a shift must be near the typical one, or near two others around it. */
void DropStrays(PointLattice& shifts, Point typical)
{
  const double tolerance = std::max(1.5, std::max(shifts.spacing.x, shifts.spacing.y) / 50);
  Revise(shifts,
         [&](const Rect& node, Point own)
         {
           const std::vector<Point> around = ValuesIn(shifts, node.Padded(1));
           const auto agrees = [&](Point other) { return Distance(own, other) < tolerance; };
           return agrees(typical) || std::count_if(around.begin(), around.end(), agrees) > 2 ? own : Nowhere;
         });
}

void FillGaps(PointLattice& shifts)
{
  while (!std::all_of(shifts.values.begin(), shifts.values.end(), IsFinite))
  {
    Revise(shifts,
           [&](const Rect& node, Point own) { return IsFinite(own) ? own : MeanOf(ValuesIn(shifts, node.Padded(1))); });
  }
}

/** Keeps slopes and seams. */
void SmoothShifts(PointLattice& shifts)
{
  Revise(shifts,
         [&](const Rect& node, Point own)
         {
           std::vector<Point> means = MeansAcross(shifts, node);
           means.erase(
               std::remove_if(means.begin(), means.end(), [&](Point mean) { return !(Distance(mean, own) < Kink); }),
               means.end());
           means.push_back(own);
           return MeanOf(means);
         });
}

std::string RangeOf(const std::vector<Point>& shifts, double Point::*part)
{
  const auto [least, most] =
      std::minmax_element(shifts.begin(), shifts.end(), [&](Point a, Point b) { return a.*part < b.*part; });
  const auto tenths = [&](Point shift) { return std::round(10 * (shift.*part)) / 10 + 0.0; };
  return tenths(*least) == tenths(*most) ? Text(tenths(*least)) : Text(tenths(*least), " to ", tenths(*most));
}

} // namespace

ShiftField::ShiftField(const Rect& image, const Reader& read, const Threads& threads) : m_Shifts(LatticeOn(image, 40))
{
  // Patches match best where they overlap most, so a few find the whole pixels first.
  PointLattice few = LatticeOn(image, 5);
  const Point rough = Measure(few, image, {}, read, threads).typical.value_or(Point());
  const auto [typical, covered] = Measure(m_Shifts, image, {std::round(rough.x), std::round(rough.y)}, read, threads);
  DropStrays(m_Shifts, typical.value_or(Nowhere));
  const auto matched = static_cast<Index>(ValuesIn(m_Shifts, m_Shifts.nodes).size());
  if (matched < 3)
  {
    std::fill(m_Shifts.values.begin(), m_Shifts.values.end(), typical.value_or(Point()));
  }
  SmoothShifts(m_Shifts);
  FillGaps(m_Shifts);
  FindSeams();
  if (!typical)
  {
    m_Findings.warnings.push_back(
        Text("It has no detail in common with the reference within ", Registration::Reach,
             " pixels, so it is not shifted. See that both show the same ground, and align them roughly."));
    return;
  }
  m_Findings.notes.push_back(Text("It lies ", RangeOf(m_Shifts.values, &Point::x), " columns and ",
                                  RangeOf(m_Shifts.values, &Point::y), " rows from the reference, and is moved back. ",
                                  matched, " of ", std::max(covered, matched), " patches match by themselves."));
  if (covered > 9 && 5 * matched < covered)
  {
    m_Findings.warnings.emplace_back("Under a fifth of it has clear detail in common with the reference. The rest "
                                     "takes the shifts of those parts, and may be off.");
  }
}

void ShiftField::FindSeams()
{
  constexpr std::size_t mostChoices = 6;
  m_Choices.resize(m_Shifts.values.size());
  for (Index index = 0; index < m_Shifts.nodes.Area(); ++index)
  {
    const Rect node = m_Shifts.nodes.Nth(index);
    const std::vector<Point> means = MeansAcross(m_Shifts, node);
    if (std::none_of(means.begin(), means.end(),
                     [&](Point mean) { return Distance(mean, m_Shifts.values[index]) > Kink; }))
    {
      continue;
    }
    // The four cells that have this node for a corner.
    const Rect cells = Rect{node.x - 1, node.y - 1, 2, 2}.Within(m_Shifts.nodes);
    for (Index cell = 0; cell < cells.Area(); ++cell)
    {
      const Rect first = cells.Nth(cell);
      std::vector<Point>& choices = m_Choices[first.y * m_Shifts.nodes.width + first.x];
      for (const Point shift : ValuesIn(m_Shifts, Rect{first.x, first.y, 2, 2}.Padded(1)))
      {
        if (choices.size() < mostChoices &&
            std::none_of(choices.begin(), choices.end(), [&](Point other) { return Distance(shift, other) < Kink; }))
        {
          choices.push_back(shift);
        }
      }
    }
  }
}

bool ShiftField::HasSeams() const
{
  return std::any_of(m_Choices.begin(), m_Choices.end(), [](const auto& choices) { return !choices.empty(); });
}

Index ShiftField::Reach() const
{
  double reach = 0;
  for (const Point shift : m_Shifts.values)
  {
    reach = std::max({reach, std::abs(shift.x), std::abs(shift.y)});
  }
  return std::lround(std::ceil(reach));
}

} // namespace otb::sar
