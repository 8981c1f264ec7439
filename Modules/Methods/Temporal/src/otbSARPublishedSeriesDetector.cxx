// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARSeriesDetector.h"

namespace otb::sar
{

PublishedSeriesDetector::PublishedSeriesDetector(const SceneWith<Frames>& scene, Index frames,
                                                 const FrameMapper& mapper, double threshold, Findings& findings)
  : m_Threshold(static_cast<float>(threshold))
{
  const std::vector<WindowPair>& windows = mapper.Settings().windows;
  using Sums = std::array<double, 2>;
  std::vector<Sums> totals(windows.size());
  Index pixels = 0;
  const auto visit = [&](const Rect& block)
  {
    // Kept for each pixel, so that the order of the additions does not depend on the threads.
    std::vector<Sums> sums(block.Area() * windows.size());
    std::vector<std::uint8_t> usable(block.Area());
    const auto add = [&](const Rect& row, const SeriesView& series, const float* shares)
    {
      const Index first = (row.y - block.y) * block.width + row.x - block.x;
      std::transform(shares, shares + row.width, &usable[first], [](float share) { return share > 0; });
      const Plane<float> map(Rect{0, 0, row.width, frames});
      for (std::size_t pair = 0; pair < windows.size(); ++pair)
      {
        mapper.Map(series, windows[pair], map.data);
        Sums* own = &sums[pair * block.Area() + first];
        for (Index step = 0; step < windows[pair].Steps(frames); ++step)
        {
          std::transform(own, own + row.width, map.At(0, step), own,
                         [](const Sums& sum, double value) {
                           return Sums{sum[0] + value, sum[1] + value * value};
                         });
        }
      }
    };
    mapper.VisitOrdinary(scene.read(block.Padded(mapper.Settings().radius).Within(scene.image)), block, scene.threads,
                         add);
    for (std::size_t index = 0; index < sums.size(); ++index)
    {
      totals[index / block.Area()][0] += sums[index][0];
      totals[index / block.Area()][1] += sums[index][1];
    }
    const Index added = std::count(usable.begin(), usable.end(), 1);
    pixels += added;
    return added;
  };
  SampleFrames(scene, frames, visit);
  for (std::size_t pair = 0; pair < windows.size(); ++pair)
  {
    const auto count = static_cast<double>(pixels * windows[pair].Steps(frames));
    const double mean = m_Means.emplace_back(totals[pair][0] / count);
    m_Deviations.push_back(std::sqrt(std::max(totals[pair][1] / count - mean * mean, 1e-60)));
    findings.notes.push_back(Text("With windows of ", windows[pair].length, ", the map has a mean of ", mean,
                                  " and a deviation of ", m_Deviations.back(), "."));
  }
  findings.warnings.emplace_back("The published estimator sets no false-alarm rate: it ignores -pfa, and its score is "
                                 "the z-score that -threshold applies to.");
}

void PublishedSeriesDetector::Detect(const SeriesSummary& summary, const Rect& row, const Decisions& decisions,
                                     std::uint8_t* best) const
{
  std::vector<float> scores(row.width);
  for (std::size_t pair = 0; pair < m_Means.size(); ++pair)
  {
    const float* peaks = summary.peaks[pair].At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      const auto score = static_cast<float>(
          std::clamp<double>((peaks[i] - m_Means[pair]) / m_Deviations[pair], 0, ScoreTable::MaximumScore));
      if (pair == 0 || score > scores[i])
      {
        scores[i] = score;
        best[i] = static_cast<std::uint8_t>(pair);
      }
    }
  }
  Decide(scores.data(), row.width, m_Threshold, decisions.mask.At(row.x, row.y));
  if (decisions.score.data != nullptr)
  {
    std::replace_copy_if(
        scores.begin(), scores.end(), decisions.score.At(row.x, row.y), [](float score) { return std::isnan(score); },
        ScoreNoData);
  }
}

} // namespace otb::sar
