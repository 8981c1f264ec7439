// SPDX-License-Identifier: Apache-2.0
#include "otbSARResolvabilityImageFilter.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARResolvability.h"
#include "otbSARSpeckleEstimator.h"

namespace otb::sar
{
namespace
{

constexpr Index Side = SpeckleEstimator::CellSide;
constexpr std::size_t LooksOutput = 3;

SpeckleSums Total(const PlaneView<const SpeckleSums>& sums, const Rect& cells)
{
  SpeckleSums total;
  for (Index index = 0; index < cells.Area(); ++index)
  {
    total.Add(*sums.At(cells.Nth(index).x, cells.Nth(index).y));
  }
  return total;
}

/** Where one is NaN, the other stands. */
float Blend(float from, float to, float share)
{
  return std::isnan(from) ? to : (std::isnan(to) ? from : from + share * (to - from));
}

} // namespace

struct ResolvabilityImageFilter::State
{
  std::optional<SpeckleEstimator> estimator;
  /** Over the inverse root of the looks and the arc sine of the correlation: the probability in range and in azimuth,
   * and the separation. */
  std::vector<GridTable> tables;
};

ResolvabilityImageFilter::ResolvabilityImageFilter() : m_State(std::make_unique<State>())
{
  SetNumberOfRequiredInputs(1);
  for (std::size_t output = 0; output < LooksOutput; ++output)
  {
    AddImageOutput<BandsImage>(LeftOut);
  }
  AddImageOutput<FloatImage>(LeftOut);
}

ResolvabilityImageFilter::~ResolvabilityImageFilter() = default;

void ResolvabilityImageFilter::SetInput(const AnyImage* image)
{
  SetImageInput(0, image);
}

BandsImage* ResolvabilityImageFilter::GetProbabilityOutput()
{
  return OutputAs<BandsImage>(0);
}

BandsImage* ResolvabilityImageFilter::GetDistanceOutput()
{
  return OutputAs<BandsImage>(1);
}

BandsImage* ResolvabilityImageFilter::GetCorrelationOutput()
{
  return OutputAs<BandsImage>(2);
}

FloatImage* ResolvabilityImageFilter::GetLooksOutput()
{
  return OutputAs<FloatImage>(LooksOutput);
}

Index ResolvabilityImageFilter::GetMargin() const
{
  return (m_Settings.radius + 2) * Side;
}

Index ResolvabilityImageFilter::WorkingBytesPerPixel() const
{
  return 0;
}

unsigned ResolvabilityImageFilter::BandsOfOutput() const
{
  return 2;
}

bool ResolvabilityImageFilter::IsComplex() const
{
  return dynamic_cast<const ComplexImage*>(&InputAs<AnyImage>(0)) != nullptr;
}

Plane<SpeckleSums> ResolvabilityImageFilter::Measure(const Rect& cells) const
{
  Plane<SpeckleSums> sums(cells);
  const auto measure = [&, image = ImageRect()](const auto& pixels)
  {
    ThreadsOf(*this).ForEach(
        cells.Area(), [&](Index index)
        { sums.data[index] = SpeckleEstimator::Measure(pixels, cells.Nth(index).Pixels(Side).Within(image)); });
  };
  if (IsComplex())
  {
    measure(BufferOf(InputAs<ComplexImage>(0)));
  }
  else
  {
    measure(BufferOf(dynamic_cast<const FloatImage&>(InputAs<AnyImage>(0))));
  }
  return sums;
}

void ResolvabilityImageFilter::Tabulate()
{
  const GridTable::Axis looks{1, 0.1, IsComplex() ? 1 : 10};
  const GridTable::Axis angles{0, M_PI_2, 25};
  m_State->tables.assign(3, {looks, angles});
  const auto tabulate = [&](Index index)
  {
    const auto [row, column] = std::div(static_cast<int>(index), angles.knots);
    const PairLaw law(std::min(std::sin(angles.At(column)), 1.0),
                      std::clamp(std::pow(looks.At(row), -2), 1.0, PairLaw::MaximumLooks), IsComplex() ? 100 : 48);
    for (const int axis : {0, 1})
    {
      m_State->tables[axis].Set(
          row, column,
          ResolvedShare(law, m_Settings.rule, m_Settings.k, m_Settings.distances[axis] / m_Settings.resolutions[axis]));
    }
    m_State->tables[2].Set(row, column,
                           SeparationFor(law, m_Settings.rule, m_Settings.k, m_Settings.probability, 2e-3));
  };
  ThreadsOf(*this).ForEach(Index{looks.knots} * angles.knots, tabulate);
}

ResolvabilityImageFilter::Values ResolvabilityImageFilter::ValuesOf(const SpeckleSums& sums) const
{
  Values values{};
  values.fill(LeftOut);
  const SpeckleEstimator::Estimate estimate = (*m_State->estimator)(sums);
  for (int axis = 0; axis < 2 && !std::isnan(estimate.looks); ++axis)
  {
    const double rho = estimate.correlations[m_Settings.azimuth == Axis::Rows ? axis : 1 - axis];
    values[axis] = static_cast<float>(m_State->tables[axis](1 / std::sqrt(estimate.looks), std::asin(rho)));
    values[2 + axis] = static_cast<float>(m_State->tables[2](1 / std::sqrt(estimate.looks), std::asin(rho)) *
                                          m_Settings.resolutions[axis]);
    values[4 + axis] = static_cast<float>(rho);
    values[6] = static_cast<float>(estimate.looks);
  }
  return values;
}

void ResolvabilityImageFilter::CheckSettings() const
{
  CheckRange("The radius", m_Settings.radius, 0, MaximumRadius);
  CheckRange("The probability", m_Settings.probability, 0.001, 0.999);
  for (const int axis : {0, 1})
  {
    CheckRange("The resolution", m_Settings.resolutions[axis], 1e-6, 1e9);
    CheckRange("The distance", m_Settings.distances[axis], 0, 1e9);
  }
}

Findings ResolvabilityImageFilter::EstimateStatistics()
{
  m_State->estimator.emplace(IsComplex());
  Tabulate();

  const auto scene = SceneOfInputs([] { return 0; });
  std::array<std::vector<float>, Values().size()> sample;
  const auto visit = [&](const Rect& block)
  {
    scene.read(block);
    const Values values = ValuesOf(Total(Measure(block.Cells(Side)), block.Cells(Side)));
    for (std::size_t index = 0; index < values.size() && !std::isnan(values[0]); ++index)
    {
      sample[index].push_back(values[index]);
    }
    return std::isnan(values[0]) ? 0 : block.Area();
  };
  SampleBlocks(scene.image, 4 * Side, 1 << 20, visit);
  if (sample[0].empty())
  {
    throw Error(
        "The image has too little speckle to measure: that takes 32 x 32 pixels that vary. Check -nodata and -mask.");
  }
  const auto median = [&](int index) { return Quantile(sample[index], 0.5); };
  if (std::min(median(4), median(5)) > 0.99999)
  {
    throw Error("The image has no speckle: its pixels equal their neighbours. Check -channel and -nodata.");
  }
  Findings findings{{Text("Medians of the scene: ", median(6), " looks.")}, {}};
  for (const int axis : {0, 1})
  {
    findings.notes.push_back(Text(axis == 0 ? "  range" : "  azimuth", ": correlation ", median(4 + axis),
                                  "; probability ", median(axis), " at ", m_Settings.distances[axis], " m; ",
                                  median(2 + axis), " m for a probability of ", m_Settings.probability));
  }
  return findings;
}

void ResolvabilityImageFilter::WriteRow(const PlaneView<const Values>& cells, const Rect& row)
{
  const auto cellBefore = [](Index pixel) { return (pixel + Side / 2) / Side - 1; };
  const auto share = [](Index pixel) { return (static_cast<float>((pixel + Side / 2) % Side) + 0.5F) / Side; };
  const auto at = [&](Index x, Index y) -> const Values&
  {
    return *cells.At(std::clamp(x, cells.rect.x, cells.rect.Right() - 1),
                     std::clamp(y, cells.rect.y, cells.rect.Bottom() - 1));
  };
  const Index inputStep = IsComplex() ? 2 : 1;
  const float* input = IsComplex() ? reinterpret_cast<const float*>(BufferOf(InputAs<ComplexImage>(0)).At(row.x, row.y))
                                   : BufferOf(InputAs<FloatImage>(0)).At(row.x, row.y);
  for (std::size_t value = 0; value < Values().size(); ++value)
  {
    const PlaneView<float> output =
        value / 2 == LooksOutput ? OutputBuffer<FloatImage>(LooksOutput) : OutputBuffer<BandsImage>(value / 2);
    const auto column = [&](Index x)
    { return Blend(at(x, cellBefore(row.y))[value], at(x, cellBefore(row.y) + 1)[value], share(row.y)); };
    for (Index x = row.x; output.data != nullptr && x < row.Right();)
    {
      const float left = column(cellBefore(x));
      const float right = column(cellBefore(x) + 1);
      const float first = Blend(left, right, 0);
      const float slope = (Blend(left, right, 1) - first) / Side;
      const Index start = cellBefore(x) * Side + Side / 2;
      float* target = output.At(x, row.y) + value % 2;
      for (const Index end = std::min(start + Side, row.Right()); x < end; ++x, target += output.components)
      {
        *target = std::isnan(input[(x - row.x) * inputStep]) ? LeftOut
                                                             : first + slope * (static_cast<float>(x - start) + 0.5F);
      }
    }
  }
}

void ResolvabilityImageFilter::Generate(const Rect& region)
{
  const Rect allCells = ImageRect().Cells(Side);
  const Plane<Values> values(region.Cells(Side).Padded(1).Within(allCells));
  const Plane<SpeckleSums> sums = Measure(values.rect.Padded(m_Settings.radius).Within(allCells));
  const Threads threads = ThreadsOf(*this);
  threads.ForEach(values.rect.Area(),
                  [&](Index index) {
                    values.data[index] =
                        ValuesOf(Total(sums, values.rect.Nth(index).Padded(m_Settings.radius).Within(allCells)));
                  });
  threads.ForEachRow(region, [&](const Rect& row) { WriteRow(values, row); });
}

void ResolvabilityImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("RangeResolution", m_Settings.resolutions[0]);
  print("AzimuthResolution", m_Settings.resolutions[1]);
  print("RangeDistance", m_Settings.distances[0]);
  print("AzimuthDistance", m_Settings.distances[1]);
  print("Probability", m_Settings.probability);
  print("K", m_Settings.k);
  print("Radius", m_Settings.radius);
  print("Rule", m_Settings.rule, {"exact", "midpoint", "fast"});
  print("Azimuth", m_Settings.azimuth, {"rows", "columns"});
}

} // namespace otb::sar
