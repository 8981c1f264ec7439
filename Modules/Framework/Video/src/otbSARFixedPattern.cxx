// SPDX-License-Identifier: Apache-2.0
#include "otbSARFixedPattern.h"

#include "otbSARQuantile.h"

namespace otb::sar
{

cv::Mat1b FindFixedPattern(const FrameStore& store)
{
  // A pixel of ground changes this little one time in seven.
  constexpr double stillShare = 0.15;
  constexpr int fewestPairs = 6;
  const Index samples = std::min<Index>(store.Count(), 21);
  cv::Mat1b still(store.Size(), 0);
  int pairs = 0;
  // Lossy coding leaves a black border partly zero, which is no data, and partly just above it.
  const auto read = [&](Index frame)
  {
    cv::Mat1f pixels = store.Read(frame);
    cv::patchNaNs(pixels, 0);
    return pixels;
  };
  cv::Mat1f before = read(0);
  for (Index sample = 1; sample < samples; ++sample)
  {
    const cv::Mat1f frame = read(sample * (store.Count() - 1) / (samples - 1));
    const cv::Mat1f change = cv::abs(frame - before);
    if (std::vector<float> changes = SampleOf(change, change > 0, 4000); !changes.empty())
    {
      cv::add(still, 1, still, change < stillShare * Quantile(changes, 0.75));
      ++pairs;
    }
    before = frame;
  }
  const cv::Mat1b fixed = still >= std::max(0.8 * pairs, double{fewestPairs});
  // Where most pixels keep their value, the frames have no noise and do not move.
  if (cv::countNonZero(fixed) > 0.7 * store.Size().area())
  {
    return {store.Size(), 0};
  }
  // Single pixels are steady scatterers, or still by chance. An area rings for a block of the codec beside it.
  return Grown(Shrunk(fixed, {1, 0}) | Shrunk(fixed, {0, 1}), {3, 3}) | Grown(Shrunk(fixed, {3, 3}), {10, 10});
}

} // namespace otb::sar
