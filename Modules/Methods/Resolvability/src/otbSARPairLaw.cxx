// SPDX-License-Identifier: Apache-2.0
#include "otbSARPairLaw.h"

#include "otbSARError.h"
#include "otbSARSpecialFunctions.h"

#include <algorithm>

namespace otb::sar
{
namespace
{

/** The density of ln v and the phase. The hypergeometric functions of (5) are an incomplete beta function, and its
 * powers are gathered so that none overflows. */
double DensityOfLog(double sinhOfLog, double phase, double rho, double looks)
{
  const double loss = (1 - rho) * (1 + rho);
  const double coshSquare = 1 + sinhOfLog * sinhOfLog;
  const double pull = rho * std::cos(phase);
  const double rest = sinhOfLog * sinhOfLog + loss + std::pow(rho * std::sin(phase), 2);
  const double logTail = LogGammaRatioTail(0.5, looks + 1, pull * pull / rest);
  const double even = std::exp(LogGamma(looks + 0.5) - LogGamma(looks) + looks * std::log(loss / coshSquare)) /
                      (2 * M_PI * std::sqrt(M_PI));
  const double odd = looks * pull * std::sqrt(coshSquare) / (2 * M_PI * rest) *
                     std::exp(looks * std::log(loss / rest) + (pull > 0 ? std::log(2 - std::exp(logTail)) : logTail));
  return std::max(even + odd, 0.0);
}

} // namespace

double PairLaw::Density(double ratio, double phase, double rho, double looks)
{
  return DensityOfLog((ratio - 1 / ratio) / 2, phase, rho, looks) / ratio;
}

double PairLaw::Node::ShareBelow(double phase) const
{
  if (phase <= 0 || phase >= phases.back())
  {
    return phase <= 0 ? 0 : 1;
  }
  const auto above = std::upper_bound(phases.begin(), phases.end(), phase) - phases.begin();
  return shares[above - 1] +
         (shares[above] - shares[above - 1]) * (phase - phases[above - 1]) / (phases[above] - phases[above - 1]);
}

PairLaw::PairLaw(double rho, double looks, int nodes)
{
  CheckRange("The correlation", rho, 0, 1);
  CheckRange("The number of looks", looks, 1, MaximumLooks);
  if (rho == 1)
  {
    m_Nodes = {{1, {0, 1e-9, M_PI}, {0, 1, 1}}};
    return;
  }
  const int steps = 16 + nodes / 4;
  for (int index = 0; index < nodes; ++index)
  {
    // The sinh of ln v follows Student's law.
    const double sinhOfLog = std::sqrt((1 - rho) * (1 + rho) * GammaRatioThreshold(0.5, looks, (index + 0.5) / nodes));
    const double width = std::sqrt((sinhOfLog * sinhOfLog + (1 - rho) * (1 + rho)) / looks) / std::max(rho, 1e-3);
    const double stretch = std::asinh(M_PI / width);
    const auto phaseAt = [&](double step) { return M_PI * std::sinh(stretch * step / steps) / std::sinh(stretch); };
    Node& node = m_Nodes.emplace_back(Node{std::exp(-std::asinh(sinhOfLog)), {0}, {0}});
    for (int step = 1; step <= steps; ++step)
    {
      node.shares.push_back(node.shares.back() + DensityOfLog(sinhOfLog, phaseAt(step - 0.5), rho, looks) *
                                                     (phaseAt(step) - node.phases.back()));
      node.phases.push_back(phaseAt(step));
    }
    std::transform(node.shares.begin(), node.shares.end(), node.shares.begin(),
                   [total = node.shares.back()](double share) { return share / total; });
  }
}

} // namespace otb::sar
