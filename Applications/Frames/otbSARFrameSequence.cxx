// SPDX-License-Identifier: Apache-2.0
#include "otbSARFrameSequence.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

void StoreStack(BandsImage& stack, FrameStore& store, Progress& progress)
{
  constexpr Index stripValues = 8 << 20;
  const Rect whole = WholeImage(stack);
  const Index height = std::max<Index>(stripValues / (whole.width * store.Count()), 1);
  for (Index top = 0; top < whole.height; top += height)
  {
    const Rect strip = Rect{0, top, whole.width, height}.Within(whole);
    Pull(stack, strip);
    const cv::Mat1f byPixel(static_cast<int>(strip.Area()), static_cast<int>(store.Count()),
                            BufferOf(stack).At(0, top));
    const cv::Mat1f byFrame = byPixel.t();
    for (int frame = 0; frame < byFrame.rows; ++frame)
    {
      store.Write(frame, byFrame.row(frame), top);
    }
    progress.Advance(static_cast<double>(strip.Bottom()) / static_cast<double>(whole.height));
  }
}

} // namespace

FrameSequence::FrameSequence(const Options& options, RunLog& log, FrameFiles& files)
  : m_Log(log), m_Files(files), m_Scene(options, log, files.First(), files.First().Whole())
{
  if (files.Count() < 2)
  {
    throw Error("-il has one frame. Give several files, a file with a band for each frame, or a video.");
  }
}

std::vector<std::string> FrameSequence::Files() const
{
  std::vector<std::string> files = m_Files.Files();
  files.insert(files.end(), m_Scene.Files().begin(), m_Scene.Files().end());
  return files;
}

std::unique_ptr<FrameStore> FrameSequence::Store(bool registers)
{
  const InputImage& first = m_Files.First();
  const Rect whole = first.Whole();
  auto store = std::make_unique<FrameStore>(cv::Size(static_cast<int>(whole.width), static_cast<int>(whole.height)),
                                            m_Files.Count());
  const Progress::Pointer progress = m_Log.StartProgress("Reading the frames");
  TileCost cost{0, 0};
  if (m_Files.IsStack())
  {
    StoreStack(*m_Scene.ReaderOf<BandsImage>(first, whole, UserMask::Skipped, cost)->GetOutput(), *store, *progress);
  }
  for (Index frame = 0; !m_Files.IsStack() && frame < store->Count(); ++frame)
  {
    const InputImage input = m_Files.Open(frame);
    if (!registers && frame > 0)
    {
      RequireOneGrid({first, input});
    }
    const auto reader = m_Scene.ReaderOf<FloatImage>(input, whole, UserMask::Skipped, cost);
    Pull(*reader->GetOutput(), whole);
    store->Write(frame, MatrixOf(BufferOf(*reader->GetOutput())));
    progress->Advance(static_cast<double>(frame + 1) / static_cast<double>(store->Count()));
  }
  progress->Finish();
  return store;
}

const AlignedFrames& FrameSequence::Read(bool registers)
{
  m_Frames = std::make_unique<AlignedFrames>(Store(registers));
  if (registers)
  {
    const Progress::Pointer progress = m_Log.StartProgress("Aligning the frames");
    const Findings findings = m_Frames->Align(m_Threads, [&](double share) { progress->Advance(share); });
    progress->Finish();
    m_Log.Add(findings);
  }
  return *m_Frames;
}

BandsImage& FrameSequence::AddStack()
{
  if (const double share = m_Frames->LeastShareOnGrid(); share < 0.75)
  {
    m_Log.Warn(Text("Up to ", std::lround(100 * (1 - share)),
                    " % of a frame lies outside the first, and is missing from "
                    "rasters and objects. To keep it, give the sequence in parts."));
  }
  const Progress::Pointer progress = m_Log.StartProgress("Resampling the frames");
  InputImage stack{
      ImageFileOf(m_Frames->ToStack(m_Threads, [&](double share) { progress->Advance(share); })), "the frames", {}};
  progress->Finish();
  stack.description.files = m_Files.Files();
  stack.description.georeferencing = m_Files.First().description.georeferencing;
  stack.image = ModelOf(stack.description);
  return *m_Scene.Add<BandsImage>(stack, stack.Whole(), UserMask::Applied);
}

} // namespace otb::sar
