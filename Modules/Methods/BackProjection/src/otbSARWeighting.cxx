// SPDX-License-Identifier: Apache-2.0
#include "otbSARWeighting.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{
namespace
{

constexpr int IntegralSteps = 1024;

// Taylor, IRE Transactions on Antennas and Propagation 3(1), 1955.
std::vector<double> TaylorCosines(int nbar, double decibels)
{
  const double a = std::acosh(std::pow(10, decibels / 20)) / M_PI;
  const auto zeroSquared = [&](int n) { return a * a + (n - 0.5) * (n - 0.5); };
  const double dilation = nbar * nbar / zeroSquared(nbar);
  std::vector<double> cosines;
  for (int m = 1; m < nbar; ++m)
  {
    double cosine = m % 2 == 1 ? 1 : -1;
    for (int n = 1; n < nbar; ++n)
    {
      cosine *= (1 - m * m / (dilation * zeroSquared(n))) / (n == m ? 1 : 1 - static_cast<double>(m * m) / (n * n));
    }
    cosines.push_back(cosine);
  }
  return cosines;
}

} // namespace

Taper::Taper(Weighting weighting)
{
  if (weighting != Weighting::None)
  {
    m_Cosines = weighting == Weighting::Taylor ? TaylorCosines(5, 35) : std::vector{0.46 / 0.54};
  }
  for (int step = 0; step <= IntegralSteps; ++step)
  {
    const double place = static_cast<double>(step) / IntegralSteps;
    double& integral = m_Integrals.emplace_back(place);
    for (std::size_t index = 0; index < m_Cosines.size(); ++index)
    {
      const double rate = 2 * M_PI * static_cast<double>(index + 1);
      integral += m_Cosines[index] * std::sin(rate * (place - 0.5)) / rate;
    }
  }
}

double Taper::operator()(double place) const
{
  double weight = 1;
  for (std::size_t index = 0; index < m_Cosines.size(); ++index)
  {
    weight += m_Cosines[index] * std::cos(2 * M_PI * static_cast<double>(index + 1) * (place - 0.5));
  }
  return weight;
}

double Taper::Integral(double place) const
{
  const double position = std::clamp(place, 0.0, 1.0) * IntegralSteps;
  const int step = std::min(static_cast<int>(position), IntegralSteps - 1);
  return m_Integrals[step] + (position - step) * (m_Integrals[step + 1] - m_Integrals[step]);
}

} // namespace otb::sar
