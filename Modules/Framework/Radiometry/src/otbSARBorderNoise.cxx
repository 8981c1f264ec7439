// SPDX-License-Identifier: Apache-2.0
//
// The plan: turn each side of the image so that x runs inwards. Probe it in a few places, and if one is dark enough,
// find the step in each strip of lines. Keep the steps that line up.
#include "otbSARBorderNoise.h"

#include "otbSARQuantile.h"
#include "otbSARRounding.h"

#include <cmath>
#include <numeric>

namespace otb::sar
{
namespace
{

constexpr Index StripLines = 16;
constexpr Index Deepest = 2000;
constexpr Index HasTarget = -1;
// Of amplitudes: 25 dB and 12 dB.
constexpr double OuterRatio = 17.8;
constexpr double StepRatio = 4;

struct Side
{
  const Scene& scene;
  bool isTurned;
  bool isFar;

  Index Lines() const
  {
    return isTurned ? scene.image.width : scene.image.height;
  }

  Index Across() const
  {
    return isTurned ? scene.image.height : scene.image.width;
  }

  Index Depth() const
  {
    return std::min(Deepest, Across() / 3);
  }

  Rect OnImage(Rect rect) const
  {
    rect.x = isFar ? Across() - rect.Right() : rect.x;
    return isTurned ? Rect{rect.y, rect.x, rect.height, rect.width} : rect;
  }
};

/** Of the pixels that are not left out; NaN if there are none. */
double MeanOf(const PlaneView<const float>& pixels, const Rect& rect)
{
  double sum = 0;
  double count = 0;
  for (Index y = rect.y; y < rect.Bottom(); ++y)
  {
    for (Index x = rect.x; x < rect.Right(); ++x)
    {
      if (const float value = *pixels.At(x, y); !std::isnan(value))
      {
        sum += value;
        ++count;
      }
    }
  }
  return count > 0 ? sum / count : LeftOut;
}

/** Whether a pixel stands 15 dB over a strip, and over its own line nearby, which may be a streak of noise. */
bool HoldsTarget(const Side& side, const PlaneView<const float>& pixels, const Rect& strip)
{
  constexpr double ratio = 5.6;
  constexpr Index reach = 48;
  const double level = MeanOf(pixels, side.OnImage(strip));
  for (Index index = 0; index < strip.Area(); ++index)
  {
    const Rect pixel = strip.Nth(index);
    if (const double value = MeanOf(pixels, side.OnImage(pixel)); value > ratio * level)
    {
      std::vector<float> line =
          EchoesIn(pixels, side.OnImage(Rect{pixel.x - reach, pixel.y, 2 * reach, 1}.Within(strip)));
      const double last = MeanOf(pixels, side.OnImage(Rect{strip.Right() - 8, pixel.y, 8, 1}.Within(strip)));
      if (value > ratio * std::max<double>(Quantile(line, 0.6), last))
      {
        return true;
      }
    }
  }
  return false;
}

bool StartsDark(const Side& side, Index line)
{
  constexpr Index width = 8;
  const auto meanAt = [&](Index depth)
  {
    const Rect block = side.OnImage({depth, line, width, StripLines});
    return MeanOf(side.scene.read(block), block);
  };
  const double inner = meanAt(side.Depth());
  double outer = meanAt(0);
  // Bisects for the end of the fill.
  for (Index fill = 0, data = std::isnan(outer) && inner > 0 ? side.Depth() : 0; data - fill > width / 2;)
  {
    const Index middle = (fill + data) / 2;
    const double mean = meanAt(middle);
    (std::isnan(mean) ? fill : data) = middle;
    outer = std::isnan(mean) ? outer : mean;
  }
  return inner > OuterRatio / 2 * outer;
}

/** The depth at which the scene begins in a strip; 0 if no noise lies before it; or HasTarget. */
Index StepOf(const Side& side, const PlaneView<const float>& pixels, const Rect& strip)
{
  constexpr Index near = 4;
  constexpr Index far = 32;
  std::vector<double> means;
  Index first = 0;
  for (Index x = 0; x < strip.width; ++x)
  {
    means.push_back(MeanOf(pixels, side.OnImage({x, strip.y, 1, strip.height})));
    first += first == x && std::isnan(means.back()) ? 1 : 0;
  }
  const auto meanOf = [&](Index x, Index count)
  { return std::accumulate(means.begin() + x, means.begin() + x + count, 0.0) / static_cast<double>(count); };
  const auto stepAt = [&](Index x) { return meanOf(x, near) / meanOf(x - near, near); };
  for (Index x = first + near; x + far < strip.width; ++x)
  {
    const double inner = meanOf(x + far - near, near);
    if (stepAt(x) >= StepRatio && stepAt(x) >= stepAt(x + 1) && inner >= StepRatio * meanOf(x - near, near) &&
        inner >= OuterRatio * meanOf(first, near))
    {
      // The step may lie a little further out in some lines.
      return HoldsTarget(side, pixels, {0, strip.y, x - std::min(x - first - 1, 3 * near), strip.height})
                 ? HasTarget
                 : (meanOf(x - near, near) > 0 ? x : 0);
    }
  }
  return 0;
}

std::vector<Index> StepsOf(const Side& side)
{
  constexpr Index blockLines = 32 * StripLines;
  std::vector<Index> steps;
  const Rect border{0, 0, side.Depth(), side.Lines()};
  for (Index top = 0; top < side.Lines(); top += blockLines)
  {
    const Rect block = Rect{0, top, border.width, blockLines}.Within(border);
    const PlaneView<const float> pixels = side.scene.read(side.OnImage(block));
    for (Index y = top; y < block.Bottom(); y += StripLines)
    {
      steps.push_back(StepOf(side, pixels, Rect{0, y, border.width, StripLines}.Within(block)));
    }
  }
  return steps;
}

/** Keeps the steps that 7 others nearby agree with. A strip without one, or beside a deeper one, takes its neighbour's.
 * A target keeps the strips around it.
 */
void AddStraightParts(const Side& side, const std::vector<Index>& steps, std::vector<Rect>& noise)
{
  constexpr Index reach = 10;
  constexpr Index fewest = 8;
  constexpr Index slack = 2;
  const auto count = static_cast<Index>(steps.size());
  const auto straightStep = [&](Index strip) -> Index
  {
    const Index step = strip >= 0 && strip < count ? steps[strip] : 0;
    const auto agrees = [step](Index other) { return other > 0 && std::abs(other - step) <= slack; };
    return step > 0 && std::count_if(steps.begin() + std::max<Index>(strip - reach, 0),
                                     steps.begin() + std::min(strip + reach + 1, count), agrees) >= fewest
               ? step
               : 0;
  };
  for (Index strip = 0; strip < count; ++strip)
  {
    if (const Index depth = std::max({straightStep(strip - 1), straightStep(strip), straightStep(strip + 1)});
        depth > 0 && std::count(steps.begin() + std::max<Index>(strip - 3, 0),
                                steps.begin() + std::min(strip + 4, count), HasTarget) == 0)
    {
      noise.push_back(side.OnImage({0, strip * StripLines, depth, StripLines}).Within(side.scene.image));
    }
  }
}

} // namespace

std::vector<Rect> FindBorderNoise(const Scene& amplitudes)
{
  constexpr Index probes = 4;
  std::vector<Rect> noise;
  if (std::min(amplitudes.image.width, amplitudes.image.height) < 8 * StripLines)
  {
    return noise;
  }
  for (const Side& side : {Side{amplitudes, false, false}, Side{amplitudes, false, true}, Side{amplitudes, true, false},
                           Side{amplitudes, true, true}})
  {
    for (Index probe = 0; probe < probes; ++probe)
    {
      if (StartsDark(side, side.Lines() * (2 * probe + 1) / (2 * probes) - StripLines / 2))
      {
        AddStraightParts(side, StepsOf(side), noise);
        break;
      }
    }
  }
  return noise;
}

} // namespace otb::sar
