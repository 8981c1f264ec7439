// SPDX-License-Identifier: Apache-2.0
//
// The plan: a region is cut into blocks that are tied to the image, each of which fits the first cache. The pulses are
// compressed a batch at a time, and each batch is added to all blocks. Memory holds one batch, and the blocks of
// one group of frames.
#include "otbSARBackProjectionImageFilter.h"

#include "otbSARFilterError.h"
#include "otbSARFrameBlock.h"
#include "otbSARRangeCompressor.h"
#include "otbSARImageAccess.h"
#include "otbSARImagingPlan.h"
#include "otbSARTiling.h"

namespace otb::sar
{

struct BackProjectionImageFilter::Work
{
  ImagingPlan plan;
  std::vector<FrameGroup> groups = plan.GetApertures().Groups();
  BlockShape shape = ShapeFor(plan);
  Segments segments{plan};
  RangeCompressor compressor{plan.GetApertures().channels.own.Channel(), plan.GetApertures().bandShare,
                             plan.GetTaper()};
  std::vector<bool> isEmpty = std::vector<bool>(segments.cuts.back());
  ProfileBatch batch;
  Plane<float> storage;
  bool hasReportedSamples = false;

  Work(const PhaseHistory& history, const ImagingSettings& settings) : plan(history, settings)
  {
  }
};

BackProjectionImageFilter::BackProjectionImageFilter()
{
  // The next region takes over the buffer of the last.
  ReleaseDataBeforeUpdateFlagOff();
}

BackProjectionImageFilter::~BackProjectionImageFilter() = default;

void BackProjectionImageFilter::SetFileNames(const std::vector<std::string>& names)
{
  m_FileNames = names;
  m_PhaseHistory.reset();
  SetSettings(m_Settings);
}

void BackProjectionImageFilter::SetSettings(const ImagingSettings& settings)
{
  m_Settings = settings;
  m_Work.reset();
  Modified();
}

void BackProjectionImageFilter::SetEchoes(const PhaseHistory& history, const ImagingSettings& settings)
{
  m_PhaseHistory = std::make_unique<PhaseHistory>(history);
  SetSettings(settings);
}

const ImagingPlan& BackProjectionImageFilter::GetPlan() const
{
  return m_Work->plan;
}

TileCost BackProjectionImageFilter::GetTileCost() const
{
  const int frames = m_Work->groups[0].count;
  TileCost cost;
  cost.block = {0, 0, m_Work->shape.width, m_Work->shape.height};
  cost.bytesPerPixel = DivideRoundingUp(FrameBlock::Bytes(m_Work->plan, m_Work->shape, frames), cost.block.Area()) +
                       frames * Index{sizeof(ComplexPixel)};
  return cost;
}

Findings BackProjectionImageFilter::GetSampleFindings() const
{
  const std::vector<bool>& isEmpty = m_Work->isEmpty;
  const auto empty = std::count(isEmpty.begin(), isEmpty.end(), true);
  Findings findings;
  if (empty > 0)
  {
    (100 * empty > static_cast<Index>(isEmpty.size()) ? findings.warnings : findings.notes)
        .push_back(Text(empty, " of ", isEmpty.size(),
                        " pulses are all zero, which darkens and blurs the image. Check that the file is whole."));
  }
  return findings;
}

void BackProjectionImageFilter::ReleaseMemory()
{
  GetOutput()->ReleaseData();
  m_Work->batch = {};
  m_Work->storage = {};
}

void BackProjectionImageFilter::MakePlan()
{
  if (!m_PhaseHistory && m_FileNames.empty())
  {
    throw Error("The filter has no echoes. Call SetFileNames.");
  }
  if (!m_PhaseHistory)
  {
    m_PhaseHistory = std::make_unique<PhaseHistory>(OpenPhaseHistory(m_FileNames));
  }
  m_Work = std::make_unique<Work>(*m_PhaseHistory, m_Settings);
  ForgetFindings();
  Report(GetPlan().GetFindings());
}

void BackProjectionImageFilter::GenerateOutputInformation()
{
  if (!m_Work)
  {
    InFilter([this] { MakePlan(); });
  }
  const GroundGrid& grid = GetPlan().Grid();
  ComplexBandsImage& image = *GetOutput();
  image.SetLargestPossibleRegion(ToRegion(image, grid.Image()));
  const FrameGroup frames = m_Group ? m_Work->groups.at(*m_Group) : FrameGroup{0, m_Settings.frames};
  image.SetNumberOfComponentsPerPixel(frames.count);
  const Georeferencing& georeferencing = grid.GetGeoreferencing();
  // OTB's images have no rotation, so one in a local frame keeps its spacing alone, and none keeps its bearing.
  const auto& c = georeferencing.transform.coefficients;
  const std::array spacing{std::hypot(c[1], c[4]), -std::hypot(c[2], c[5])};
  const std::array origin{spacing[0] * static_cast<double>(1 - grid.Image().width) / 2,
                          spacing[1] * static_cast<double>(1 - grid.Image().height) / 2};
  image.SetOrigin(origin.data());
  image.SetSignedSpacing(ComplexBandsImage::SpacingType(spacing.data()));
  image.SetProjectionRef(georeferencing.crs);
  DeclareBands(image, frames.count, LeftOut);
  if (!m_Group)
  {
    ImagingRecord record = GetPlan().Record();
    record.bearing.reset();
    record.WriteTo(image);
  }
}

void BackProjectionImageFilter::GenerateData()
{
  ComplexBandsImage& image = *GetOutput();
  Allocate(image, image.GetRequestedRegion());
  for (std::size_t group = m_Group.value_or(0); group < (m_Group ? *m_Group + 1 : m_Work->groups.size()); ++group)
  {
    InFilter([&] { FormGroup(group, BufferOf(image), m_Group ? 0 : m_Work->groups[group].first); });
  }
  const Rect region = BufferOf(image).rect;
  if (const Rect whole = WholeImage(image); !m_Group && region.Right() == whole.width &&
                                            region.Bottom() == whole.height &&
                                            !std::exchange(m_Work->hasReportedSamples, true))
  {
    Report(GetSampleFindings());
  }
}

void BackProjectionImageFilter::FormGroup(std::size_t group, const PlaneView<ComplexPixel>& output, int firstBand)
{
  Work& work = *m_Work;
  const BlockShape& shape = work.shape;
  const Rect grid = Rect::Between(output.rect.x / shape.width, output.rect.y / shape.height,
                                  DivideRoundingUp(output.rect.Right(), shape.width),
                                  DivideRoundingUp(output.rect.Bottom(), shape.height));
  const Index floats = (work.groups[group].count + 1) * shape.Floats();
  work.storage.Reset({0, 0, floats * grid.Area() + MostLanes, 1});
  // A vector that lies across two cache lines is slow to store.
  void* storage = work.storage.data;
  std::size_t room = work.storage.rect.width * sizeof(float);
  std::align(MostLanes * sizeof(float), floats * grid.Area() * sizeof(float), storage, room);

  // Column by column, since blocks at one range read the same part of the profiles.
  const Threads threads = ThreadsOf(*this);
  std::vector<std::optional<FrameBlock>> blocks(grid.Area());
  threads.ForEach(grid.Area(),
                  [&](Index index)
                  {
                    const Rect block{(grid.x + index / grid.height) * shape.width,
                                     (grid.y + index % grid.height) * shape.height, shape.width, shape.height};
                    blocks[index].emplace(work.plan, work.segments, block, work.groups[group],
                                          static_cast<float*>(storage) + index * floats);
                  });
  Index start = work.segments.cuts.back();
  Index end = 0;
  for (const std::optional<FrameBlock>& block : blocks)
  {
    if (block->FirstPulse() < block->EndPulse())
    {
      start = std::min(start, block->FirstPulse());
      end = std::max(end, block->EndPulse());
    }
  }
  // The profiles of a column of blocks then stay in the second cache.
  constexpr Index mostPulses = 128;
  const Index pulses = std::clamp<Index>(m_PulseMemory / work.compressor.BytesPerPulse(), 1, mostPulses);
  for (Index first = start; first < end; first += pulses)
  {
    const Index count = std::min(pulses, end - first);
    for (const Index pulse : work.compressor.Compress(first, count, threads, work.batch))
    {
      work.isEmpty[pulse] = true;
    }
    threads.ForEach(grid.Area(), [&](Index index) { blocks[index]->Add(work.batch, first, count); });
    const float share = static_cast<float>(first + count - start) / static_cast<float>(end - start);
    UpdateProgress((static_cast<float>(group) + share) / static_cast<float>(work.groups.size()));
  }
  threads.ForEach(grid.Area(), [&](Index index) { blocks[index]->Finish(output, firstBand); });
}

void BackProjectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  const auto textOf = [](std::optional<Point> point) { return point ? Text(point->x, " ", point->y) : "unset"; };
  for (const std::string& name : m_FileNames)
  {
    print("FileName", name);
  }
  print("Channel", m_Settings.channel);
  print("Frames", m_Settings.frames);
  print("Overlap", m_Settings.overlap);
  print("Weighting", m_Settings.weighting, {"none", "taylor", "hamming"});
  print("Resolution", textOf(m_Settings.resolution));
  print("Spacing", textOf(m_Settings.spacing));
  print("Size", textOf(m_Settings.size));
  print("LonLat", textOf(m_Settings.lonLat));
  print("Offset", textOf(m_Settings.offset));
  print("Height", m_Settings.height);
  print("Group", m_Group);
  print("PulseMemory", m_PulseMemory);
}

} // namespace otb::sar
