// SPDX-License-Identifier: Apache-2.0
//
// The plan: a first sample gives a power of two that brings the amplitudes near 1. A second gives the deviation of the
// z-scores and the level of each frame. Visit then gathers the series of a few pixels at a time, scaled and smoothed,
// so that the kernel finds them side by side.
#include "otbSARFrameMapper.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARWindowTotals.h"

#include <numeric>

namespace otb::sar
{
namespace
{

// Few enough for their series and maps to stay in the processor's cache.
constexpr Index ChunkPixels = 64;
// 160 dB above the typical pixel.
constexpr float GreatestValue = 1e8F;
// 80 dB above the typical pixel, which no 16-bit product can hold.
constexpr float GreatestOrdinary = 1e4F;

template <class TJob>
void ForEachChunk(const Rect& row, const TJob& job)
{
  for (Index x = row.x; x < row.Right(); x += ChunkPixels)
  {
    job(Rect{x, row.y, ChunkPixels, 1}.Within(row));
  }
}

/** Fills the gaps of one series. Returns false, and zeroes it, if it has under `fewest` values. */
bool FillGaps(float* series, Index frames, Index stride, Index fewest)
{
  std::vector<float> known;
  for (Index frame = 0; frame < frames; ++frame)
  {
    if (!std::isnan(series[frame * stride]))
    {
      known.push_back(series[frame * stride]);
    }
  }
  const bool isUsable = static_cast<Index>(known.size()) >= fewest;
  for (Index frame = 0; frame < frames; ++frame)
  {
    // Steps of the golden ratio spread any window evenly over the known values.
    const double place = std::fmod(static_cast<double>(frame) * 0.6180339887, 1.0);
    float& value = series[frame * stride];
    value = !isUsable ? 0
                      : (std::isnan(value) ? known[static_cast<std::size_t>(place * static_cast<double>(known.size()))]
                                           : value);
  }
  return isUsable;
}

/** The sums of one row of a block, which are added in an order of their own. */
struct Sums
{
  std::vector<double> ofFrames;
  double squares = 0;
  double changeSquares = 0;
  double pixels = 0;

  void Add(const SeriesView& series, const float* shares)
  {
    std::array<double, ChunkPixels> own{};
    std::array<float, ChunkPixels> changes{};
    for (Index frame = 0; frame < series.frames; ++frame)
    {
      const float* values = series[frame];
      const float* before = series[std::max<Index>(frame - 1, 0)];
      for (Index i = 0; i < series.pixels; ++i)
      {
        own[i] += double{values[i]} * values[i];
        changes[i] += (values[i] - before[i]) * (values[i] - before[i]);
      }
      ofFrames[frame] += std::reduce(values, values + series.pixels, 0.0, [](double a, double b) { return a + b; });
    }
    squares += std::accumulate(own.begin(), own.end(), 0.0);
    changeSquares += std::accumulate(changes.begin(), changes.end(), 0.0);
    pixels += static_cast<double>(std::count_if(shares, shares + series.pixels, [](float share) { return share > 0; }));
  }

  void Add(const Sums& other)
  {
    std::transform(ofFrames.begin(), ofFrames.end(), other.ofFrames.begin(), ofFrames.begin(), std::plus<>());
    squares += other.squares;
    changeSquares += other.changeSquares;
    pixels += other.pixels;
  }
};

} // namespace

double ShareOfTies(const Frames& frames, const Rect& rect)
{
  double ties = 0;
  double echoes = 0;
  for (Index x = rect.x; x < rect.Right(); ++x)
  {
    float before = 0;
    for (const PlaneView<const float>& bands : frames)
    {
      for (Index band = 0; band < bands.components; ++band)
      {
        const float value = bands.At(x, rect.y)[band];
        echoes += value > 0 ? 1 : 0;
        ties += value == before && value > 0 ? 1 : 0;
        before = value;
      }
    }
  }
  return ties / std::max(echoes, 1.0);
}

void SampleFrames(const SceneWith<Frames>& scene, Index frames, const std::function<Index(const Rect&)>& visit)
{
  const Index wanted = std::max<Index>((32 << 20) / frames, 100000);
  Index done = 0;
  SampleBlocks(scene.image, frames <= 128 ? 256 : (frames <= 1000 ? 128 : 48), wanted,
               [&](const Rect& block)
               {
                 const Index added = visit(block);
                 scene.progress(static_cast<double>(done += added) / static_cast<double>(2 * wanted));
                 return added;
               });
}

FrameMapper::FrameMapper(const SceneWith<Frames>& scene, Index frames, KernelSettings settings, bool levelsFrames)
  : m_Settings(std::move(settings)), m_Gains(frames, 1)
{
  m_Settings.Check(frames);
  FindUnit(scene);
  FindDeviation(scene, levelsFrames);
}

void FrameMapper::FindUnit(const SceneWith<Frames>& scene)
{
  std::vector<float> values;
  const auto visit = [&](const Rect& block)
  {
    const Frames frames = scene.read(block);
    const std::size_t before = values.size();
    for (Index index = 0; index < block.Area(); ++index)
    {
      if (const float value = *frames[index % frames.size()].At(block.Nth(index).x, block.Nth(index).y); value > 0)
      {
        values.push_back(value);
      }
    }
    return static_cast<Index>(values.size() - before);
  };
  SampleBlocks(scene.image, 32, 2000, visit);
  const int exponent = values.empty() ? 0 : std::clamp(std::ilogb(Quantile(values, 0.5)), -120, 120);
  std::fill(m_Gains.begin(), m_Gains.end(), std::ldexp(1.0F, -exponent));
}

void FrameMapper::FindDeviation(const SceneWith<Frames>& scene, bool levelsFrames)
{
  const auto frames = static_cast<Index>(m_Gains.size());
  const Sums empty{std::vector<double>(frames)};
  Sums total = empty;
  const auto visit = [&](const Rect& block)
  {
    const Frames pixels = scene.read(block.Padded(m_Settings.radius).Within(scene.image));
    constexpr Index bandRows = 16;
    std::vector<Sums> bands(DivideRoundingUp(block.height, bandRows), empty);
    scene.threads.ForEach(static_cast<Index>(bands.size()),
                          [&](Index band)
                          {
                            VisitOrdinary(pixels,
                                          Rect{block.x, block.y + band * bandRows, block.width, bandRows}.Within(block),
                                          Threads(1),
                                          [&](const Rect& /*row*/, const SeriesView& series, const float* shares)
                                          { bands[band].Add(series, shares); });
                          });
    const double before = total.pixels;
    std::for_each(bands.begin(), bands.end(), [&](const Sums& band) { total.Add(band); });
    return static_cast<Index>(total.pixels - before);
  };
  SampleFrames(scene, frames, visit);
  if (total.pixels == 0)
  {
    throw Error("No pixel has data in ", m_Settings.FewestFrames(),
                " frames, which the windows need. Check -nodata and -mask, or lower -length.");
  }
  if (total.changeSquares == 0)
  {
    throw Error("All frames are the same, so nothing can be told from noise. Give the frames of a sequence.");
  }
  const double count = total.pixels * static_cast<double>(frames);
  const double mean = std::accumulate(total.ofFrames.begin(), total.ofFrames.end(), 0.0) / count;
  m_Deviation = static_cast<float>(std::sqrt(std::max(total.squares / count - mean * mean, 1e-14 * mean * mean)));
  m_Findings.notes.push_back(Text(frames, " frames. The z-scores take a mean of ", mean / m_Gains[0],
                                  " and a deviation of ", m_Deviation / m_Gains[0], ", from ",
                                  static_cast<Index>(total.pixels), " pixels."));

  // A frame's level matters once it is a tenth of the noise, and is known if that is well over its own error.
  const auto [lowest, highest] = std::minmax_element(total.ofFrames.begin(), total.ofFrames.end());
  const double spread = (*highest - *lowest) / total.pixels;
  const double noise = std::sqrt(total.changeSquares / count / 2);
  if (levelsFrames && *lowest > 0 &&
      spread > noise * std::max(0.1, 20 * (2 * m_Settings.radius + 1) / std::sqrt(total.pixels)))
  {
    m_Findings.notes.push_back(Text("The frames differ in brightness by up to ", 20 * std::log10(*highest / *lowest),
                                    " dB, and are scaled to one level."));
    std::transform(m_Gains.begin(), m_Gains.end(), total.ofFrames.begin(), m_Gains.begin(),
                   [&](float gain, double sum) { return static_cast<float>(gain * mean * total.pixels / sum); });
  }
}

void FrameMapper::Load(const Frames& frames, const Rect& row, float* values, Index stride) const
{
  const auto count = static_cast<Index>(frames.size());
  const Index width = row.width;
  std::array<float, ChunkPixels> sums{};
  for (Index frame = 0; frame < count; ++frame)
  {
    const float* source = frames[frame].At(row.x, row.y);
    const Index step = frames[frame].components;
    const float gain = m_Gains[frame];
    float* target = values + frame * stride;
    for (Index i = 0; i < width; ++i)
    {
      sums[i] += target[i] = std::min(source[i * step] * gain, GreatestValue);
    }
  }
  for (Index i = 0; i < width; ++i)
  {
    values[count * stride + i] =
        !std::isnan(sums[i]) || FillGaps(values + i, count, stride, m_Settings.FewestFrames()) ? 1 : 0;
  }
}

void FrameMapper::Visit(const Frames& frames, const Rect& region, const Threads& threads, const Visitor& visitor) const
{
  const auto count = static_cast<Index>(frames.size());
  if (m_Settings.radius == 0)
  {
    threads.ForEachRow(
        region,
        [&](const Rect& row)
        {
          std::vector<float> values((count + 1) * ChunkPixels);
          ForEachChunk(row,
                       [&](const Rect& chunk)
                       {
                         Load(frames, chunk, values.data(), ChunkPixels);
                         visitor(chunk, {values.data(), ChunkPixels, count, chunk.width}, &values[count * ChunkPixels]);
                       });
        });
    return;
  }
  const auto load = [&](const Rect& row, ChannelRows<float> samples) {
    ForEachChunk(row, [&](const Rect& chunk) { Load(frames, chunk, samples[0] + (chunk.x - row.x), samples.stride); });
  };
  const auto store = [&](const Rect& row, ChannelRows<float> totals)
  {
    const auto windowPixels = static_cast<float>(std::pow(2 * m_Settings.radius + 1, 2));
    std::vector<float> weights(row.width);
    for (Index i = 0; i < row.width; ++i)
    {
      const bool isLeftOut =
          totals[count][i] < windowPixels && std::count_if(frames.begin(), frames.end(),
                                                           [&](const auto& frame) {
                                                             return !std::isnan(*frame.At(row.x + i, row.y));
                                                           }) < m_Settings.FewestFrames();
      weights[i] = isLeftOut ? 0 : 1 / totals[count][i];
      totals[count][i] = isLeftOut ? 0 : totals[count][i] / windowPixels;
    }
    for (Index frame = 0; frame < count; ++frame)
    {
      std::transform(weights.begin(), weights.end(), totals[frame], totals[frame], std::multiplies<>());
    }
    ForEachChunk(row,
                 [&](const Rect& chunk)
                 {
                   visitor(chunk, {totals[0] + (chunk.x - row.x), totals.stride, count, chunk.width},
                           totals[count] + (chunk.x - row.x));
                 });
  };
  threads.ForEachColumnBlock(
      region, 4 * ChunkPixels,
      [&](const Rect& block) {
        SumBoxes<float>({frames[0].rect, count + 1, load}, m_Settings.radius, block, Threads(1), store);
      });
}

void FrameMapper::VisitOrdinary(const Frames& frames, const Rect& region, const Threads& threads,
                                const Visitor& visitor) const
{
  const auto filter = [&](const Rect& row, const SeriesView& series, const float* shares)
  {
    std::array<float, ChunkPixels> peaks{};
    for (Index frame = 0; frame < series.frames; ++frame)
    {
      std::transform(series[frame], series[frame] + row.width, peaks.begin(), peaks.begin(),
                     [](float a, float b) { return a > b ? a : b; });
    }
    if (*std::max_element(peaks.begin(), peaks.end()) <= GreatestOrdinary)
    {
      visitor(row, series, shares);
      return;
    }
    std::vector<float> kept((series.frames + 1) * row.width);
    for (Index frame = 0; frame <= series.frames; ++frame)
    {
      const float* values = frame < series.frames ? series[frame] : shares;
      std::transform(values, values + row.width, peaks.begin(), &kept[frame * row.width],
                     [](float value, float peak) { return peak <= GreatestOrdinary ? value : 0; });
    }
    visitor(row, {kept.data(), row.width, series.frames, row.width}, &kept[series.frames * row.width]);
  };
  Visit(frames, region, threads, filter);
}

void FrameMapper::Map(const SeriesView& series, const WindowPair& windows, float* map) const
{
  MapSeries(series, windows, 1 / m_Deviation, static_cast<float>(m_Settings.eta), map);
}

void FrameMapper::WriteMap(const Frames& frames, const Threads& threads, const PlaneView<float>& map) const
{
  const auto write = [&](const Rect& row, const SeriesView& series, const float* shares)
  {
    std::vector<float> steps(map.components * row.width);
    float* next = steps.data();
    for (const WindowPair& windows : m_Settings.windows)
    {
      Map(series, windows, next);
      next += windows.Steps(series.frames) * row.width;
    }
    float* target = map.At(row.x, row.y);
    for (Index i = 0; i < row.width; ++i)
    {
      for (Index step = 0; step < map.components; ++step)
      {
        *target++ = shares[i] > 0 ? steps[step * row.width + i] : LeftOut;
      }
    }
  };
  Visit(frames, map.rect, threads, write);
}

Findings PrepareMapper(std::optional<FrameMapper>& mapper, const SceneWith<Frames>& scene, Index frames,
                       const KernelSettings& settings, bool levelsFrames, double greatestShift)
{
  Findings findings = mapper.emplace(scene, frames, settings, levelsFrames).Describe();
  findings.Add(CheckRegistration(scene, frames, greatestShift));
  return findings;
}

} // namespace otb::sar
