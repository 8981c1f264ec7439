// SPDX-License-Identifier: Apache-2.0
#include "otbSARAlignedFrames.h"

#include "otbSARError.h"
#include "otbSARFixedPattern.h"
#include "otbSARKeyFrames.h"
#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

namespace otb::sar
{

std::string NamesOfFrames(const std::vector<Index>& frames)
{
  std::string text;
  for (auto first = frames.begin(); first != frames.end();)
  {
    const auto last = std::min(std::adjacent_find(first, frames.end(), [](Index a, Index b) { return b != a + 1; }),
                               frames.end() - 1);
    text += Text(text.empty() ? "" : ", ", *first + 1, last == first ? "" : Text("-", *last + 1));
    first = last + 1;
  }
  return (frames.size() == 1 ? "Frame " : "Frames ") + text;
}

AlignedFrames::AlignedFrames(std::unique_ptr<FrameStore> store)
  : m_Store(std::move(store)), m_Placements(m_Store->Count(), Placement())
{
}

Findings AlignedFrames::Align(const Threads& threads, const Progress& progress)
{
  const cv::Mat1b fixed = FindFixedPattern(*m_Store);
  m_Placements = AlignToKeyFrames(*m_Store, fixed, threads, progress);
  m_IsStoreRegistered = false;
  Findings findings = Describe();
  const cv::Mat1b shown = fixed & Known(Stored(Count() / 2));
  const auto isBorder = [](const cv::Mat1b& edge) { return cv::mean(edge)[0] > 200; };
  if (isBorder(shown.row(0)) || isBorder(shown.row(shown.rows - 1)) || isBorder(shown.col(0)) ||
      isBorder(shown.col(shown.cols - 1)))
  {
    findings.warnings.emplace_back(
        "The frames have a border that hardly changes. It moves over the aligned ground, and may "
        "give false movers. Crop it, or give its value as -nodata.");
  }
  return findings;
}

Findings AlignedFrames::Describe() const
{
  const cv::Point2d centre(Size() / 2);
  std::vector<Index> failed;
  std::vector<double> correlations;
  double shift = 0;
  double turn = 0;
  double scale = 0;
  for (Index frame = 0; frame < Count(); ++frame)
  {
    const std::optional<Placement>& placement = m_Placements[frame];
    if (!placement)
    {
      failed.push_back(frame);
      continue;
    }
    const Affine& map = placement->toFrame;
    shift = std::max(shift, cv::norm(Mapped(map, centre) - centre));
    turn = std::max(turn, std::abs(std::atan2(map(1, 0) - map(0, 1), map(0, 0) + map(1, 1))));
    scale = std::max(scale, std::abs(std::sqrt(cv::determinant(map)) - 1));
    correlations.push_back(placement->correlation);
  }
  const std::string named = Text(NamesOfFrames(failed), " cannot be aligned");
  if (failed.size() > correlations.size())
  {
    throw Error(named, ". Check that the frames are in order, and that they show the same ground.");
  }
  const auto isPlaced = [](const std::optional<Placement>& placement) { return placement.has_value(); };
  correlations.erase(correlations.begin());
  Findings findings;
  findings.notes.push_back(
      Text("The frames are aligned to frame ",
           std::find_if(m_Placements.begin(), m_Placements.end(), isPlaced) - m_Placements.begin() + 1,
           ". They shift by up to ", Fixed(shift, 1), " pixels, turn by up to ", Fixed(turn * 180 / CV_PI, 1),
           " degrees, and scale by up to ", Fixed(100 * scale, 1), " %. Their median correlation is ",
           Fixed(Quantile(correlations, 0.5), 2), "."));
  if (!failed.empty())
  {
    findings.warnings.push_back(Text(named, ", and ", failed.size() == 1 ? "is" : "are",
                                     " left out. Such a frame is blank, blurred or of other ground."));
  }
  return findings;
}

cv::Point2d AlignedFrames::InFrame(Index frame, cv::Point2d place) const
{
  cv::Point2d sum;
  double weights = 0;
  for (const Index way : {-1, 1})
  {
    for (Index other = frame; other >= 0 && other < Count(); other += way)
    {
      if (const std::optional<Placement>& placement = m_Placements[other])
      {
        const double weight = 1 / std::max(static_cast<double>(std::abs(other - frame)), 0.5);
        sum += weight * Mapped(placement->toFrame, place);
        weights += weight;
        break;
      }
    }
  }
  return sum / weights;
}

cv::Mat1f AlignedFrames::Stored(Index frame) const
{
  return m_Store->Read(frame);
}

Affine AlignedFrames::ToStored(Index frame) const
{
  const std::optional<Placement>& placement = m_Placements[frame];
  return placement && !m_IsStoreRegistered ? placement->toFrame : Affine::eye();
}

cv::Mat1f AlignedFrames::Registered(Index frame) const
{
  const std::optional<Placement>& placement = m_Placements[frame];
  if (!placement)
  {
    return {Size(), LeftOut};
  }
  if (m_IsStoreRegistered)
  {
    return Stored(frame);
  }
  cv::Mat1f own = Stored(frame);
  cv::Mat1f holes;
  if (!cv::checkRange(own))
  {
    // Each hole would spread to 16 pixels, so it is filled for its neighbours.
    const cv::Mat1b unknown = ~Known(own);
    holes = Resampled(own, placement->toFrame, Size(), cv::INTER_NEAREST);
    LocalMeans(own, 1, 1, 1e-5).copyTo(own, unknown);
  }
  // Bilinear weights would halve the noise at some shifts and keep it at others, which the kernel takes for a change.
  cv::Mat1f amplitudes = Resampled(own, placement->toFrame, Size(), cv::INTER_CUBIC);
  if (!holes.empty())
  {
    amplitudes.setTo(LeftOut, ~Known(holes));
  }
  return amplitudes.setTo(0, amplitudes < 0);
}

std::shared_ptr<GDALDataset> AlignedFrames::ToStack(const Threads& threads, const Progress& progress)
{
  for (Index first = 0; !m_IsStoreRegistered && first < Count(); first += 4 * threads.Count())
  {
    threads.ForEach(std::min(4 * threads.Count(), Count() - first),
                    [&](Index index) { m_Store->Write(first + index, Registered(first + index)); });
    progress(static_cast<double>(first) / static_cast<double>(Count()));
  }
  m_IsStoreRegistered = true;
  return m_Store->AsDataset();
}

double AlignedFrames::LeastShareOnGrid() const
{
  const std::array<cv::Point2d, 4> corners = CornersOf(Size());
  const std::vector<cv::Point2f> own(corners.begin(), corners.end());
  double least = 1;
  for (const std::optional<Placement>& placement : m_Placements)
  {
    if (placement && cv::norm(placement->toFrame - Affine::eye()) > 1e-3)
    {
      std::vector<cv::Point2f> grid;
      std::vector<cv::Point2f> common;
      cv::transform(own, grid, placement->toFrame.get_minor<2, 3>(0, 0));
      least = std::min(least, cv::intersectConvexConvex(own, grid, common) / cv::contourArea(own));
    }
  }
  return least;
}

std::string AlignedFrames::ToCsv() const
{
  std::string csv = "frame,a,b,c,d,e,f,correlation\n";
  for (Index frame = 0; frame < Count(); ++frame)
  {
    const std::optional<Placement>& placement = m_Placements[frame];
    csv += Text(frame + 1);
    for (int index = 0; index < 6; ++index)
    {
      csv += "," + (placement ? Fixed(placement->toFrame.val[index], 7) : "");
    }
    csv += "," + (placement ? Fixed(placement->correlation, 3) : "") + "\n";
  }
  return csv;
}

} // namespace otb::sar
