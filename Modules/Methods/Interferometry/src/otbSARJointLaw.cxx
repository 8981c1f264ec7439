// SPDX-License-Identifier: Apache-2.0
//
// The plan: a pixel's surprise, ln(peak density / its density), is a function of xi alone plus a multiple of zeta, so
// one table over ln xi gives it. Its tail has no closed form; a second table sums the density between its contours.
#include "otbSARJointLaw.h"

#include "otbSARSpecialFunctions.h"
#include "otbSARTextureLaw.h"

#include <algorithm>

namespace otb::sar
{
namespace
{

constexpr int MagnitudeKnots = 2048;
constexpr int TailKnots = 400;
// The tables end where the density is exp(-121) of its peak, far beyond LowestPfa. RootStep spans the root of that.
constexpr double GreatestSurprise = 121;
constexpr double RootStep = 11.0 / TailKnots;

} // namespace

JointLaw::JointLaw(double coherence, double looks)
  : m_Coherence(coherence), m_Looks(looks), m_Rate(2 * looks * coherence / (1 - coherence * coherence))
{
  TabulateMagnitudes();
  TabulateTail();
}

double JointLaw::LogDensity(double xi, double phase) const
{
  const double n = m_Looks;
  return std::log(2 / (M_PI * (1 - m_Coherence * m_Coherence))) + (n + 1) * std::log(n) - LogGamma(n) +
         n * std::log(xi) + m_Rate * xi * std::cos(phase) + LogBesselK(n - 1, m_Rate / m_Coherence * xi);
}

void JointLaw::TabulateMagnitudes()
{
  const auto along = [&](double logXi) { return LogDensity(std::exp(logXi), 0); };
  const double typical = std::log(m_Coherence + 0.5 / std::sqrt(m_Looks) * (1 - m_Coherence));
  const double level = along(typical);
  m_FirstLogXi = SolveFalling([&](double x) { return level - 12 - along(x); }, typical, 0.1);
  const double last = SolveFalling([&](double x) { return along(x) - level + GreatestSurprise; }, typical, 0.1);
  m_LogXiStep = (last - m_FirstLogXi) / (MagnitudeKnots - 1);
  for (int knot = 0; knot < MagnitudeKnots; ++knot)
  {
    m_LogDensities.push_back(along(m_FirstLogXi + knot * m_LogXiStep));
  }
  const auto peak = std::max_element(m_LogDensities.begin(), m_LogDensities.end());
  for (auto density = m_LogDensities.begin(); density != m_LogDensities.end(); ++density)
  {
    m_Surprises.push_back(density < peak ? 0 : *peak - *density);
  }
}

void JointLaw::TabulateTail()
{
  // The density is exp(-surprise) times a function of xi alone. So the area within each contour of the surprise,
  // weighted by that function, gives the mass between the contours.
  std::vector<double> masses(TailKnots);
  double total = 0;
  for (int knot = 0; knot < MagnitudeKnots; ++knot)
  {
    const double logXi = m_FirstLogXi + knot * m_LogXiStep;
    const double weight = std::exp(m_LogDensities[knot] + m_Surprises[knot] + logXi);
    const double concentration = m_Rate * std::exp(logXi);
    double inner = 0;
    for (int contour = 0; contour < TailKnots; ++contour)
    {
      const double height = std::pow((contour + 1) * RootStep, 2) - m_Surprises[knot];
      const double phase = 2 * std::asin(std::sqrt(std::clamp(height / (2 * concentration), 0.0, 1.0)));
      const double mass = weight * (phase - inner) * std::exp(-std::pow((contour + 0.5) * RootStep, 2));
      masses[contour] += mass;
      total += mass;
      m_MeanLogMagnitude += mass * logXi;
      inner = phase;
    }
  }
  m_MeanLogMagnitude /= total;
  // The last contours lack the mass beyond them.
  constexpr int unreliable = 25;
  m_LogSurvivals.resize(TailKnots);
  double beyond = 0;
  for (int contour = TailKnots - 1; contour >= 0; --contour)
  {
    beyond += masses[contour];
    m_LogSurvivals[contour] = std::log(beyond / total);
  }
  m_LogSurvivals.resize(TailKnots - unreliable);
}

double JointLaw::Surprise(double logXi, double zeta) const
{
  const double position = std::max((logXi - m_FirstLogXi) / m_LogXiStep, 0.0);
  if (position < MagnitudeKnots - 1)
  {
    const auto knot = static_cast<int>(position);
    return m_Rate * zeta + m_Surprises[knot] + (position - knot) * (m_Surprises[knot + 1] - m_Surprises[knot]);
  }
  // Far out the density falls exponentially.
  const double lastXi = std::exp(m_FirstLogXi + (MagnitudeKnots - 1) * m_LogXiStep);
  return m_Rate * zeta + m_Surprises.back() + 2 * m_Looks / (1 + m_Coherence) * (std::exp(logXi) - lastXi);
}

double JointLaw::LogSurvival(double surprise) const
{
  const double position = std::sqrt(surprise) / RootStep;
  if (const auto last = static_cast<double>(m_LogSurvivals.size() - 1); position >= last)
  {
    return m_LogSurvivals.back() - (std::min(surprise, 1e300) - std::pow(last * RootStep, 2));
  }
  const auto knot = static_cast<int>(position);
  return m_LogSurvivals[knot] + (position - knot) * (m_LogSurvivals[knot + 1] - m_LogSurvivals[knot]);
}

} // namespace otb::sar
