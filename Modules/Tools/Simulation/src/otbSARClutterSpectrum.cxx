// SPDX-License-Identifier: Apache-2.0
#include "otbSARClutterSpectrum.h"

namespace otb::sar
{
namespace
{

constexpr double GridOversampling = 1.5;
constexpr int KernelFractions = 1024;

/** Two steps to either side. */
double GriddingKernel(double steps)
{
  constexpr double sharpness = 0.97 * M_PI * 4 * (1 - 0.5 / GridOversampling);
  return std::exp(sharpness * (std::sqrt(std::max(1 - steps * steps / 4, 0.0)) - 1));
}

/** What undoes the kernel's shading of each place in a lattice. */
std::vector<float> UnshadingOf(Index count, int period)
{
  constexpr int parts = 32;
  std::vector<float> gains(count);
  for (Index index = 0; index < count; ++index)
  {
    const Index place = index - count / 2;
    double sum = 0;
    for (int part = 0; part < parts; ++part)
    {
      const double steps = 2 * (part + 0.5) / parts;
      sum += GriddingKernel(steps) * std::cos(2 * M_PI * steps * static_cast<double>(place) / period);
    }
    gains[index] = static_cast<float>(parts / (4 * sum));
  }
  return gains;
}

int PeriodOf(Index count)
{
  return cv::getOptimalDFTSize(static_cast<int>(GridOversampling * static_cast<double>(count)) + 4);
}

} // namespace

double ClutterSpectrum::Bytes(Point counts)
{
  // A transform's length is rounded up by a few per cent.
  return 1.1 * GridOversampling * GridOversampling * counts.x * counts.y * sizeof(ComplexPixel);
}

ClutterSpectrum::ClutterSpectrum(const Rect& lattice, Point spacing,
                                 const std::function<ComplexPixel(Index, Index)>& scatterer, const Threads& threads)
  : m_Spacing(spacing), m_Grid(PeriodOf(lattice.height), PeriodOf(lattice.width), ComplexPixel())
{
  for (int fraction = 0; fraction < KernelFractions; ++fraction)
  {
    const auto weight = [&](int step)
    { return static_cast<float>(GriddingKernel(step - (fraction + 0.5) / KernelFractions)); };
    m_Weights.push_back({weight(-1), weight(0), weight(1), weight(2)});
  }
  const std::vector<float> across = UnshadingOf(lattice.width, m_Grid.cols);
  const std::vector<float> down = UnshadingOf(lattice.height, m_Grid.rows);
  threads.ForEach(lattice.height,
                  [&](Index y)
                  {
                    ComplexPixel* row = m_Grid[static_cast<int>((y - lattice.height / 2 + m_Grid.rows) % m_Grid.rows)];
                    for (Index x = 0; x < lattice.width; ++x)
                    {
                      row[(x - lattice.width / 2 + m_Grid.cols) % m_Grid.cols] = scatterer(x, y) * across[x] * down[y];
                    }
                  });
  cv::dft(m_Grid, m_Grid);
}

ComplexPixel ClutterSpectrum::At(Point frequency) const
{
  const auto locate = [this](double cycles, int period)
  {
    const auto place = static_cast<Index>((cycles - std::floor(cycles) + 1) * period * KernelFractions);
    return std::pair(static_cast<int>(place / KernelFractions - 1), m_Weights[place % KernelFractions]);
  };
  const auto [left, across] = locate(frequency.x * m_Spacing.x, m_Grid.cols);
  const auto [top, down] = locate(frequency.y * m_Spacing.y, m_Grid.rows);
  const std::array columns{left % m_Grid.cols, (left + 1) % m_Grid.cols, (left + 2) % m_Grid.cols,
                           (left + 3) % m_Grid.cols};
  ComplexPixel sum;
  for (int y = 0; y < 4; ++y)
  {
    const ComplexPixel* row = m_Grid[(top + y) % m_Grid.rows];
    sum += down[y] * (row[columns[0]] * across[0] + row[columns[1]] * across[1] + row[columns[2]] * across[2] +
                      row[columns[3]] * across[3]);
  }
  return sum;
}

} // namespace otb::sar
