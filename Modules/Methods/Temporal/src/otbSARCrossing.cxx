// SPDX-License-Identifier: Apache-2.0
//
// The plan: cut out the stretch of a series around the map's peak, and search LobeFits for the width and the time of
// the response that explains most of it; first on a grid, then by parabolas. FindMotion runs the same search on the
// neighbours along azimuth together, with one more unknown: the delay from one pixel to the next.
#include "otbSARCrossing.h"

#include "otbSARQuantile.h"
#include "otbSARLobeFits.h"

#include <numeric>

namespace otb::sar
{
namespace
{

/** The part of a series that a crossing can reach, and the times in it at which its middle may lie. */
struct Stretch
{
  Index first;
  Index last;
  double earliest;
  double latest;

  Stretch(const Crossing& crossing, std::size_t frames)
  {
    const double peak = crossing.peak + crossing.windows.Middle();
    const double reach = 1.5 * crossing.windows.length + crossing.windows.gap / 2.0;
    first = std::max<Index>(std::llround(peak - 3 * reach), 0);
    last = std::min<Index>(std::llround(peak + 3 * reach), static_cast<Index>(frames));
    earliest = peak - static_cast<double>(first) - reach;
    latest = peak - static_cast<double>(first) + reach;
  }

  LobeFits Fit(const std::vector<float>& series, int length, Polarity polarity, bool beats) const
  {
    std::vector<float> values(series.begin() + first, series.begin() + last);
    if (!beats)
    {
      // Intensities, scaled so that their noise is alike in bright and dark pixels.
      const float mean = std::accumulate(values.begin(), values.end(), 1e-20F) / static_cast<float>(values.size());
      std::transform(values.begin(), values.end(), values.begin(),
                     [mean](float value) { return value * value / mean; });
      return {values, length, polarity == Polarity::Any ? 0 : (polarity == Polarity::Bright ? 1 : -1)};
    }
    const float median = Quantile(values, 0.5);
    std::transform(series.begin() + first, series.begin() + last, values.begin(),
                   [median](float value) { return std::abs(value - median); });
    return {values, length, 1};
  }
};

struct Best
{
  int width = 0;
  double time = 0;
  double delay = 0;
  double explained = -1;
};

/** Where a parabola through three values peaks, in steps from the middle one, and at most half a step from it. */
double Vertex(double before, double middle, double after)
{
  return std::clamp((after - before) / std::max(2 * (2 * middle - before - after), 1e-30), -0.5, 0.5);
}

/** Finds the width, the time and the delay that `explained` rates highest. The times are those of the stretch, and
 * `slack` half widths more on either side. */
template <class TExplained>
Best Search(const Stretch& stretch, const LobeFits& fits, double slack, const std::vector<double>& delays,
            const TExplained& explained)
{
  const int stride = fits.Stride();
  Best best;
  for (int width = 0; width < LobeFits::WidthCount; ++width)
  {
    for (const double delay : delays)
    {
      const double step = std::max<double>(stride, fits.HalfWidth(width) / 8);
      const double earliest = stretch.earliest - slack * fits.HalfWidth(width);
      for (int index = 0; earliest + index * step <= stretch.latest + slack * fits.HalfWidth(width); ++index)
      {
        const double time = earliest + index * step;
        const double value = explained(width, time, delay);
        best = value > best.explained ? Best{width, time, delay, value} : best;
      }
    }
  }
  for (int round = 0; round < 5; ++round)
  {
    const auto at = [&](double later, double slower)
    { return explained(best.width, best.time + later, best.delay + slower); };
    best.time += stride * Vertex(at(-stride, 0), at(0, 0), at(stride, 0));
    const double step = std::max(0.5 * stride, 0.1 * std::abs(best.delay));
    best.delay += step * Vertex(at(0, -step), at(0, 0), at(0, step));
  }
  return best;
}

TwinPeaks FindTwinPeaks(const std::vector<float>& map, double valley, const WindowPair& windows, double halfWidth)
{
  const auto steps = static_cast<double>(map.size());
  const auto part = [&](double from, double to)
  {
    return std::pair{map.begin() + std::lround(std::clamp(from, 0.0, steps)),
                     map.begin() + std::lround(std::clamp(to, 0.0, steps))};
  };
  const double reach = windows.Middle() + halfWidth;
  const double width = std::max(windows.length / 4.0, 1.0);
  // A peak lies about half a window from the valley, and is not asked for if the map ends before it.
  const double distance = std::max(windows.gap / 2.0, halfWidth / 2);
  const auto [first, last] = part(valley - reach, valley + reach + 1);
  if (first == last)
  {
    return TwinPeaks::Absent;
  }
  const float highest = *std::max_element(first, last);
  const auto heightOn = [&](double side)
  {
    const auto [from, to] = side < 0 ? part(valley - reach, valley) : part(valley + 1, valley + reach + 1);
    return from == to ? 0 : *std::max_element(from, to) / highest;
  };
  const auto isOutside = [&](double step) { return step < 0 || step > steps - 1; };
  const auto [from, to] = part(valley - width, valley + width + 1);
  if ((!isOutside(valley) && *std::min_element(from, to) > 0.6F * highest) ||
      (!isOutside(valley - distance) && heightOn(-1) < 0.5F) || (!isOutside(valley + distance) && heightOn(1) < 0.5F))
  {
    return TwinPeaks::Absent;
  }
  return std::min(heightOn(-1), heightOn(1)) >= 0.4F ? TwinPeaks::Seen : TwinPeaks::Cut;
}

} // namespace

Crossing FindCrossing(const FrameMapper& mapper, const std::vector<float>& series, const WindowPair& windows,
                      Polarity polarity)
{
  const SeriesView view{series.data(), /*stride=*/1, static_cast<Index>(series.size()), /*pixels=*/1};
  std::vector<float> map(windows.Steps(view.frames));
  mapper.Map(view, windows, map.data());
  std::vector<float> wanted = map;
  KeepPolarity(view, windows, polarity, wanted.data());
  Crossing crossing{0, static_cast<std::int16_t>(std::max_element(wanted.begin(), wanted.end()) - wanted.begin()),
                    windows};

  const Stretch stretch(crossing, series.size());
  double bestShare = -1;
  for (const bool beats : {false, true})
  {
    const LobeFits fits = stretch.Fit(series, windows.length, polarity, beats);
    const Best best = Search(stretch, fits, 0, {0},
                             [&](int width, double time, double /*delay*/) { return fits.Explained(width, time); });
    if (const double share = best.explained / fits.Energy(); share > 1.5 * bestShare)
    {
      bestShare = share;
      crossing.time = static_cast<float>(best.time + static_cast<double>(stretch.first));
      crossing.beats = beats;
      crossing.twinPeaks = FindTwinPeaks(map, crossing.time - windows.Middle(), windows, fits.HalfWidth(best.width));
    }
  }
  return crossing;
}

Motion FindMotion(const std::vector<std::vector<float>>& lines, const Crossing& crossing, Polarity polarity)
{
  const std::size_t frames = lines[TrackReach].size();
  const Stretch stretch(crossing, frames);
  std::vector<std::pair<double, LobeFits>> fits;
  double energy = 0;
  for (Index offset = -TrackReach; offset <= TrackReach; ++offset)
  {
    if (const std::vector<float>& series = lines[offset + TrackReach]; !series.empty())
    {
      energy += fits.emplace_back(offset, stretch.Fit(series, crossing.windows.length, polarity, crossing.beats))
                    .second.Energy();
    }
  }
  const int stride = fits[0].second.Stride();
  std::vector<double> delays{0};
  while (delays.back() < 3 * crossing.windows.length)
  {
    const double delay = delays.back() + std::max(0.5 * stride, 0.15 * delays.back());
    delays.insert(delays.end(), {-delay, delay});
  }
  const auto explained = [&](int width, double time, double delay)
  {
    float sum = 0;
    for (const auto& [offset, own] : fits)
    {
      sum += own.Explained(width, time + offset * delay);
    }
    return sum;
  };
  // The pixel may have seen no more than a sidelobe.
  const Best best = Search(stretch, fits[0].second, 2, delays, explained);
  const double time = best.time + static_cast<double>(stretch.first);
  const double inside =
      std::clamp(std::min(time, static_cast<double>(frames - 1) - time) / crossing.windows.length, 0.1, 1.0);
  return {static_cast<float>(time), static_cast<float>(best.delay),
          static_cast<float>(std::pow(inside * best.explained / energy, 2))};
}

bool FollowsTrack(const PlaneView<const Crossing>& crossings, Index x, Index y, Axis azimuth)
{
  const Crossing& own = *crossings.At(x, y);
  if (own.twinPeaks == TwinPeaks::Absent)
  {
    return false;
  }
  const auto length = static_cast<float>(own.windows.length);
  std::vector<float> times{own.time};
  bool isSeen = own.twinPeaks == TwinPeaks::Seen;
  for (const Index side : {-1, 1})
  {
    for (Index offset = side; std::abs(offset) <= TrackReach; offset += side)
    {
      const Rect pixel = azimuth == Axis::Rows ? Rect{x, y + offset, 1, 1} : Rect{x + offset, y, 1, 1};
      const Crossing next = pixel.Within(crossings.rect).Area() > 0 ? *crossings.At(pixel.x, pixel.y) : Crossing{};
      if (next.twinPeaks == TwinPeaks::Absent || std::abs(next.time - times.back()) > 3 * length)
      {
        break;
      }
      times.push_back(next.time);
      isSeen = isSeen || next.twinPeaks == TwinPeaks::Seen;
    }
    std::reverse(times.begin(), times.end());
  }
  // In order: the times go one way, with little going back.
  float path = 0;
  for (std::size_t index = 1; index < times.size(); ++index)
  {
    path += std::abs(times[index] - times[index - 1]);
  }
  const float span = std::abs(times.back() - times.front());
  return isSeen && span >= length / 5 && span >= 0.5F * path;
}

} // namespace otb::sar
