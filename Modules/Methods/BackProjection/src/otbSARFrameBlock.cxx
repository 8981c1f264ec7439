// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameBlock.h"

namespace otb::sar
{
namespace
{

/** The centre of the pixel at one of a block's nodes. */
Point NodeOf(const Rect& block, Index node)
{
  const Rect pixel = block.Moved(node % 3 * block.width / 2, node / 3 * block.height / 2);
  return {static_cast<double>(pixel.x) + 0.5, static_cast<double>(pixel.y) + 0.5};
}

/** In cycles: how far the parabola through three places, `step` apart, is from the path between them. */
double ErrorOfParabola(const ImagingPlan& plan, const Pulse& pulse, Point middle, Point step)
{
  const auto pathAt = [&](double steps) {
    return pulse.PathTo(plan.Grid().PositionOf({middle.x + steps * step.x, middle.y + steps * step.y}));
  };
  double worst = 0;
  for (const double place : {-0.58, 0.58})
  {
    const double parabola =
        pathAt(0) * (1 - place * place) + (pathAt(1) * (place + 1) + pathAt(-1) * (place - 1)) * place / 2;
    worst = std::max(worst, std::abs(parabola - pathAt(place)));
  }
  return worst * pulse.CentreFrequency() / SpeedOfLight;
}

Index SideFor(const ImagingPlan& plan, Axis axis)
{
  constexpr double tolerance = 1e-3;
  const Apertures& apertures = plan.GetApertures();
  const Rect block = plan.Grid().Block();
  const Rect domain = plan.Grid().Domain();
  Index side = axis == Axis::Columns ? block.width : block.height;
  for (const Point middle :
       Lattice({block.width / 2, block.height / 2, domain.width - block.width, domain.height - block.height}, 6))
  {
    const TimeSpan whole = apertures.WholeAt(plan.Grid().PositionOf(middle));
    for (int eighth = 0; eighth <= 8; ++eighth)
    {
      const Pulse& pulse = apertures.channels.anchor.Nearest(whole.At(eighth / 8.0));
      const auto step = [&] {
        return axis == Axis::Columns ? Point{static_cast<double>(side) / 2, 0}
                                     : Point{0, static_cast<double>(side) / 2};
      };
      while (side > 2 && ErrorOfParabola(plan, pulse, middle, step()) > tolerance)
      {
        side /= 2;
      }
    }
  }
  return side;
}

Index RowsWithOwnAperture(const ImagingPlan& plan, const BlockShape& shape)
{
  return plan.GetApertures().Slides() ? shape.height : 1;
}

} // namespace

BlockShape ShapeFor(const ImagingPlan& plan)
{
  return {SideFor(plan, Axis::Columns), SideFor(plan, Axis::Rows)};
}

Index FrameBlock::Bytes(const ImagingPlan& plan, const BlockShape& shape, int frames)
{
  const Index perFrame =
      shape.Floats() * Index{sizeof(float)} + RowsWithOwnAperture(plan, shape) * Index{sizeof(Reach)};
  return (frames + 1) * perFrame + Index{sizeof(FrameBlock)};
}

FrameBlock::FrameBlock(const ImagingPlan& plan, const Segments& segments, const Rect& block, FrameGroup group,
                       float* storage)
  : m_Plan(plan),
    m_Segments(segments),
    m_Shape{block.width, block.height},
    m_Rect(block),
    m_Group(group),
    m_Storage(storage)
{
  const Apertures& apertures = plan.GetApertures();
  std::fill_n(storage, (group.count + 1) * m_Shape.Floats(), 0.0F);
  for (std::size_t node = 0; node < m_Nodes.size(); ++node)
  {
    const Vector3 position = plan.Grid().PositionOf(NodeOf(block, node));
    m_Nodes[node] = {position[0], position[1], position[2]};
  }
  const Index rows = RowsWithOwnAperture(plan, m_Shape);
  for (Index row = 0; row < rows; ++row)
  {
    m_Wholes.push_back(apertures.WholeAt(plan.Grid().PositionOf(NodeOf(block.Moved(0, row), 1))));
  }
  const std::vector<double>& places = segments.places;
  Reach all{places.back(), 0};
  m_Reaches.reserve(group.count * rows);
  for (int frame = 0; frame < group.count; ++frame)
  {
    for (Index row = 0; row < rows; ++row)
    {
      const Reach reach = m_Reaches.emplace_back(segments.ReachOf(ApertureOf(row, frame)));
      if (apertures.IsRecorded(ApertureOf(row, frame)))
      {
        all = {std::min(all.first, reach.first), std::max(all.last, reach.last)};
      }
    }
  }
  if (all.first < all.last)
  {
    m_FirstCut = std::upper_bound(places.begin() + 1, places.end(), all.first) - 1 - places.begin();
    m_LastCut = std::lower_bound(places.begin(), places.end() - 1, all.last) - places.begin();
  }
  m_NextCut = m_FirstCut + 1;
}

TimeSpan FrameBlock::ApertureOf(Index row, int frame) const
{
  return m_Plan.GetApertures().FrameOf(m_Wholes[m_Wholes.size() == 1 ? 0 : row], m_Group.first + frame);
}

const FrameBlock::Reach& FrameBlock::ReachOf(Index row, int frame) const
{
  return m_Wholes.size() == 1 ? m_Reaches[frame] : m_Reaches[frame * m_Shape.height + row];
}

float* FrameBlock::FrameValues(int frame) const
{
  return m_Storage + (frame + 1) * m_Shape.Floats();
}

double FrameBlock::WeightOf(Reach reach, Index segment) const
{
  return segment < m_LastCut ? m_Segments.WeightOf(reach, segment) : 0;
}

void FrameBlock::AddToFrames(Index cut)
{
  const auto rows = static_cast<Index>(m_Wholes.size());
  const auto anyRow = [&](int frame, const auto& holds)
  { return std::any_of(&ReachOf(0, frame), &ReachOf(0, frame) + rows, holds); };
  const double before = m_Segments.places[cut - 1];
  const double after = m_Segments.places[std::min(cut + 1, m_LastCut)];
  while (m_EndOpen < m_Group.count && anyRow(m_EndOpen, [&](Reach reach) { return reach.first < after; }))
  {
    ++m_EndOpen;
  }
  while (m_FirstOpen < m_EndOpen && !anyRow(m_FirstOpen, [&](Reach reach) { return reach.last > before; }))
  {
    ++m_FirstOpen;
  }
  std::array<float, GroundGrid::LargestBlock.height> steps{};
  for (int frame = m_FirstOpen; frame < m_EndOpen; ++frame)
  {
    bool changes = false;
    for (Index row = 0; row < rows; ++row)
    {
      steps[row] = static_cast<float>(WeightOf(ReachOf(row, frame), cut - 1) - WeightOf(ReachOf(row, frame), cut));
      changes = changes || steps[row] != 0;
    }
    if (changes)
    {
      std::fill(steps.begin() + rows, steps.end(), steps[0]);
      AddWeighted(m_Shape, m_Storage, steps.data(), FrameValues(frame));
    }
  }
}

void FrameBlock::Add(const ProfileBatch& batch, Index first, Index count)
{
  const Index end = std::min(first + count, EndPulse());
  BlockSum sum(batch, m_Shape, m_Nodes, m_Storage);
  for (Index pulse = std::max(first, FirstPulse()); pulse < end;)
  {
    const Index stop = std::min(end, m_Segments.cuts[m_NextCut]);
    sum.Add(pulse - first, stop - first);
    if (stop == m_Segments.cuts[m_NextCut])
    {
      AddToFrames(m_NextCut++);
    }
    pulse = stop;
  }
}

float FrameBlock::GainOf(Index row, int frame) const
{
  const Apertures& apertures = m_Plan.GetApertures();
  const TimeSpan aperture = ApertureOf(row, frame);
  const Reach reach = ReachOf(row, frame);
  // A whole image is worth forming even if most of it is a gap. A frame would only mislead.
  const double fewest =
      apertures.frames > 1 || apertures.Slides() ? aperture.Length() / apertures.channels.own.Interval() / 2 : 0;
  return apertures.IsRecorded(aperture) && reach.last - reach.first >= std::max(fewest, 1.0)
             ? static_cast<float>(1 / m_Segments.TotalWeightOf(reach))
             : LeftOut;
}

void FrameBlock::LeaveOutAmbiguous(int frame) const
{
  const Apertures& apertures = m_Plan.GetApertures();
  const Rect own = m_Rect.Within(m_Plan.Grid().Image());
  const auto isClear = [&](Index x, Index y)
  {
    return apertures.IsUnambiguous(
        m_Plan.Grid().PositionOf({static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5}),
        ApertureOf(y - m_Rect.y, frame).At(0.5));
  };
  if (isClear(own.x, own.y) && isClear(own.Right() - 1, own.y) && isClear(own.x, own.Bottom() - 1) &&
      isClear(own.Right() - 1, own.Bottom() - 1))
  {
    return;
  }
  for (Index index = 0; index < own.Area(); ++index)
  {
    if (const Rect pixel = own.Nth(index); !isClear(pixel.x, pixel.y))
    {
      float* value = FrameValues(frame) + 2 * (pixel.y - m_Rect.y) * m_Shape.Stride() + pixel.x - m_Rect.x;
      value[0] = value[m_Shape.Stride()] = LeftOut;
    }
  }
}

void FrameBlock::Finish(const PlaneView<ComplexPixel>& output, int firstBand)
{
  const int frames = m_Group.count;
  for (int frame = 0; frame < frames; ++frame)
  {
    BlockNodes<double> cycles{};
    for (std::size_t node = 0; node < cycles.size(); ++node)
    {
      cycles[node] = m_Plan.CarrierOf(m_Group.first + frame)(NodeOf(m_Rect, node));
    }
    std::array<float, GroundGrid::LargestBlock.height> gains{};
    for (Index row = 0; row < m_Shape.height; ++row)
    {
      gains[row] = row < static_cast<Index>(m_Wholes.size()) ? GainOf(row, frame) : gains[0];
    }
    TakeOffCarrier(m_Shape, cycles, gains.data(), FrameValues(frame));
    LeaveOutAmbiguous(frame);
  }
  const Rect part = m_Rect.Within(output.rect);
  for (Index y = part.y; y < part.Bottom(); ++y)
  {
    for (int frame = 0; frame < frames; ++frame)
    {
      const float* real = FrameValues(frame) + 2 * (y - m_Rect.y) * m_Shape.Stride() + part.x - m_Rect.x;
      const float* imaginary = real + m_Shape.Stride();
      ComplexPixel* pixels = output.At(part.x, y) + firstBand + frame;
      for (Index x = 0; x < part.width; ++x)
      {
        pixels[x * output.components] = {real[x], imaginary[x]};
      }
    }
  }
}

} // namespace otb::sar
