// SPDX-License-Identifier: Apache-2.0
//
// The plan: each cell gives sums that texture does not change: products of unit phasors, or squared differences of
// logarithms. Their means are known functions of the correlation and the looks, which a table inverts.
#include "otbSARSpeckleEstimator.h"

#include "otbSARDecibels.h"
#include "otbSARSpecialFunctions.h"

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr Index CellWidth = SpeckleEstimator::CellSide;
constexpr Index FarLag = 8;
constexpr Index HalvesApart = 6;
constexpr GridTable::Axis Measured{0, 1, 201};
using Cell = std::array<std::array<float, CellWidth>, CellWidth>;

/** The square of the mean phasor of the product of two complex Gaussians. */
double PhasorSquare(double square)
{
  const double rho = std::sqrt(square);
  return square < 1e-6 ? square * M_PI * M_PI / 16
                       : std::pow(std::comp_ellint_2(rho) - (1 - square) * std::comp_ellint_1(rho), 2) / square;
}

/** The correlation of the logarithms of two multi-look intensities, from Kibble's law. */
double LogCorrelation(double square, double looks)
{
  double sum = 0;
  double term = square / looks;
  for (int order = 1; order < 2000 && term > 1e-7 * sum; ++order)
  {
    sum += term / order;
    term *= square * order / (looks + order);
  }
  return sum / Polygamma(1, looks);
}

/** Adds, for each line, the product of the correlations of two halves that lie apart. That has no bias. `at` takes
 * the line and the place in it, and gives the real and imaginary part of a product of phasors. */
template <class TProduct>
void AddLines(const TProduct& at, double& total, double& count)
{
  std::array<std::array<std::array<float, CellWidth>, 3>, 2> halves{};
  for (Index place = 0; place < CellWidth; ++place)
  {
    auto& [reals, imaginaries, usable] = halves[2 * place / CellWidth];
    for (Index line = 0; std::abs(2 * place + 1 - CellWidth) > HalvesApart && line + 1 < CellWidth; ++line)
    {
      const auto [real, imaginary] = at(line, place);
      reals[line] += real;
      imaginaries[line] += imaginary;
      usable[line] += real * real + imaginary * imaginary;
    }
  }
  for (Index line = 0; line + 1 < CellWidth; ++line)
  {
    total += halves[0][0][line] * halves[1][0][line] + halves[0][1][line] * halves[1][1][line];
    count += halves[0][2][line] * halves[1][2][line];
  }
}

void AddSquares(const Cell& logs, Index right, Index down, double& total, double& count)
{
  std::array<float, CellWidth> squares{};
  std::array<float, CellWidth> pairs{};
  for (Index y = 0; y + down < CellWidth; ++y)
  {
    for (Index x = 0; x + right < CellWidth; ++x)
    {
      const float difference = logs[y + down][x + right] - logs[y][x];
      squares[x] += std::isnan(difference) ? 0 : difference * difference;
      pairs[x] += std::isnan(difference) ? 0.0F : 1.0F;
    }
  }
  for (Index x = 0; x < CellWidth; ++x)
  {
    total += squares[x] * LogPowerPerDecibel * LogPowerPerDecibel / 2;
    count += pairs[x];
  }
}

} // namespace

void SpeckleSums::Add(const SpeckleSums& other)
{
  for (std::size_t index = 0; index < totals.size(); ++index)
  {
    totals[index] += other.totals[index];
    counts[index] += other.counts[index];
  }
}

SpeckleEstimator::SpeckleEstimator(bool isComplex)
  : m_IsComplex(isComplex), m_Squares({1, 0.1, isComplex ? 1 : 7}, Measured)
{
  for (int row = 0; row < (isComplex ? 1 : 7); ++row)
  {
    const double looks = std::pow(GridTable::Axis{1, 0.1, 7}.At(row), -2);
    for (int column = 1; column < Measured.knots; ++column)
    {
      const auto shortfall = [&](double logit)
      {
        const double square = std::min(Logistic(logit), 1 - 1e-9);
        return Measured.At(column) - (isComplex ? PhasorSquare(square) : LogCorrelation(square, looks));
      };
      m_Squares.Set(row, column, column + 1 == Measured.knots ? 1 : Logistic(SolveFallingOrInfinity(shortfall, 0, 1)));
    }
  }
}

SpeckleSums SpeckleEstimator::Measure(const PlaneView<const ComplexPixel>& pixels, const Rect& cell)
{
  Cell reals{};
  Cell imaginaries{};
  for (Index y = 0; y < cell.height; ++y)
  {
    const auto* parts = reinterpret_cast<const float*>(pixels.At(cell.x, cell.y + y));
    for (Index x = 0; x < cell.width; ++x)
    {
      const float size = std::abs(parts[2 * x]) + std::abs(parts[2 * x + 1]);
      const float real = parts[2 * x] / size;
      const float imaginary = parts[2 * x + 1] / size;
      const float gain = 1 / std::sqrt(real * real + imaginary * imaginary);
      reals[y][x] = size > 0 ? real * gain : 0;
      imaginaries[y][x] = size > 0 ? imaginary * gain : 0;
    }
  }
  const auto product = [&](Index y, Index x, Index otherY, Index otherX)
  {
    return std::array{reals[y][x] * reals[otherY][otherX] + imaginaries[y][x] * imaginaries[otherY][otherX],
                      imaginaries[y][x] * reals[otherY][otherX] - reals[y][x] * imaginaries[otherY][otherX]};
  };
  SpeckleSums sums;
  AddLines([&](Index line, Index place) { return product(place, line + 1, place, line); }, sums.totals[0],
           sums.counts[0]);
  AddLines([&](Index line, Index place) { return product(line + 1, place, line, place); }, sums.totals[1],
           sums.counts[1]);
  return sums;
}

SpeckleSums SpeckleEstimator::Measure(const PlaneView<const float>& amplitudes, const Rect& cell)
{
  Cell logs{};
  for (Index y = 0; y < CellWidth; ++y)
  {
    logs[y].fill(LeftOut);
    if (y < cell.height)
    {
      ToDecibels(amplitudes.At(cell.x, cell.y + y), cell.width, logs[y].data());
      std::transform(logs[y].begin(), logs[y].end(), logs[y].begin(),
                     [](float value) { return value == DecibelsOfZero ? LeftOut : value; });
    }
  }
  SpeckleSums sums;
  AddSquares(logs, 1, 0, sums.totals[0], sums.counts[0]);
  AddSquares(logs, 0, 1, sums.totals[1], sums.counts[1]);
  AddSquares(logs, FarLag, 0, sums.totals[2], sums.counts[2]);
  AddSquares(logs, 0, FarLag, sums.totals[2], sums.counts[2]);
  return sums;
}

SpeckleEstimator::Estimate SpeckleEstimator::operator()(const SpeckleSums& sums) const
{
  // About half a cell.
  const double fewest = m_IsComplex ? 3000 : 400;
  const auto mean = [&](int index)
  { return sums.counts[index] >= fewest ? sums.totals[index] / sums.counts[index] : LeftOut; };
  if (std::isnan(mean(0) + mean(1)) || (!m_IsComplex && !(mean(2) > 0)))
  {
    return {{LeftOut, LeftOut}, LeftOut};
  }
  const double looks = m_IsComplex ? 1 : std::clamp(InverseTrigamma(mean(2)), 1.0, 100.0);
  const auto correlation = [&](int axis)
  { return std::sqrt(m_Squares(1 / std::sqrt(looks), m_IsComplex ? mean(axis) : 1 - mean(axis) / mean(2))); };
  return {{correlation(0), correlation(1)}, looks};
}

} // namespace otb::sar
