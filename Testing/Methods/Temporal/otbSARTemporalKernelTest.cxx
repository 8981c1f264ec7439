// SPDX-License-Identifier: Apache-2.0
#include "otbSARTemporalKernel.h"
#include "otbSARTestSupport.h"

namespace otb::sar
{
namespace
{

double NaiveMap(const SeriesView& series, Index pixel, Index step, const WindowPair& windows, double scale, double eta)
{
  const auto sorted = [&](Index first)
  {
    std::vector<double> values;
    for (Index frame = first; frame < first + windows.length; ++frame)
    {
      values.push_back(scale * series[frame][pixel]);
    }
    std::sort(values.begin(), values.end());
    return values;
  };
  const std::vector<double> front = sorted(step);
  const std::vector<double> back = sorted(step + windows.gap);
  double sum = 0;
  for (int rank = 0; rank < windows.length; ++rank)
  {
    sum += std::abs(front[rank] - back[rank]) * std::exp(std::abs(front[rank] - back[rank]) / eta);
  }
  return sum;
}

/** Ties, a step and a spike among speckle. */
Plane<float> Series(Index pixels, Index frames)
{
  Plane<float> values = Speckle({0, 0, pixels, frames}, 3);
  for (Index frame = 0; frame < frames; ++frame)
  {
    *values.At(1, frame) = std::round(2 * *values.At(1, frame));
    *values.At(2, frame) += frame > frames / 2 ? 9 : 0;
  }
  *values.At(pixels - 1, frames / 3) = 40;
  return values;
}

} // namespace

TEST(TemporalKernel, EqualsANaiveImplementationOnEveryTarget)
{
  const Plane<float> values = Series(37, 70);
  const SeriesView series{values.data, 37, 70, 37};
  OnEveryTarget(
      [&]
      {
        for (const WindowPair& windows : {WindowPair{20, 20}, {1, 1}, {7, 3}, {5, 12}, {35, 35}})
        {
          for (const float eta : {10.0F, 3.0F})
          {
            const Plane<float> map({0, 0, series.pixels, windows.Steps(series.frames)});
            MapSeries(series, windows, 2.2F, eta, map.data);
            ForEachPixel(map.rect,
                         [&](Index x, Index step)
                         {
                           const double expected = NaiveMap(series, x, step, windows, 2.2F, eta);
                           ASSERT_NEAR(*map.At(x, step), expected, 1e-5 * expected)
                               << x << " " << step << " " << windows.length;
                         });
          }
        }
      });
}

TEST(TemporalKernel, APixelDoesNotDependOnItsNeighboursAndHugeValuesStayFinite)
{
  const Plane<float> values = Series(37, 70);
  *values.At(5, 30) = 1e9;
  OnEveryTarget(
      [&]
      {
        const Plane<float> together({0, 0, 37, 31});
        MapSeries({values.data, 37, 70, 37}, {}, 1, 10, together.data);
        ForEachPixel({0, 0, 37, 1},
                     [&](Index x, Index /*y*/)
                     {
                       std::array<float, 31> alone{};
                       MapSeries({values.At(x, 0), 37, 70, 1}, {}, 1, 10, alone.data());
                       for (Index step = 0; step < 31; ++step)
                       {
                         ASSERT_EQ(alone[step], *together.At(x, step));
                         ASSERT_TRUE(std::isfinite(alone[step]));
                       }
                     });
        EXPECT_GT(*together.At(5, 10), 1e30);
      });
}

} // namespace otb::sar
