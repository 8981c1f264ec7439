// SPDX-License-Identifier: Apache-2.0
#include "otbSARResolvabilityCurve.h"

#include "otbSARError.h"
#include "otbSARPlot.h"

#include <cmath>
#include <iomanip>

namespace otb::sar
{

ResolvabilityCurve::ResolvabilityCurve(const PairLaw& law, double k, double resolution, double first, double last,
                                       double step, const Threads& threads)
{
  const double steps = std::ceil((last - first) / step - 1e-6);
  if (last < first || !(steps < MostPoints))
  {
    throw Error("Distances from ", first, " to ", last, " m in steps of ", step,
                " make no curve. Give -dmax no less than -dmin, and a -dstep that gives under ", MostPoints,
                " points.");
  }
  m_Rows.resize(static_cast<std::size_t>(steps + 1));
  threads.ForEach(static_cast<Index>(m_Rows.size()),
                  [&](Index index)
                  {
                    const double distance =
                        static_cast<double>(index) < steps ? first + static_cast<double>(index) * step : last;
                    const auto share = [&](DipRule rule) { return ResolvedShare(law, rule, k, distance / resolution); };
                    m_Rows[index] = {distance, share(DipRule::Midpoint), share(DipRule::Exact), share(DipRule::Fast)};
                  });
}

std::string ResolvabilityCurve::ToCsv() const
{
  std::string text = "distance_m,p_midpoint,p_exact,p_fast\n";
  for (const auto& [distance, midpoint, exact, fast] : m_Rows)
  {
    text += Text(std::setprecision(10), distance, std::fixed, std::setprecision(5), ",", midpoint, ",", exact, ",",
                 fast, "\n");
  }
  return text;
}

std::string ResolvabilityCurve::ToSvg(const std::string& title) const
{
  Plot plot;
  plot.title = title;
  plot.across = {"Distance (m)", m_Rows.front()[0], m_Rows.back()[0]};
  plot.up = {"Probability of being resolved", 0, 1};
  plot.curves = {{"Exact", {}}, {"Midpoint", {}}, {"Fast", {}}};
  for (const auto& [distance, midpoint, exact, fast] : m_Rows)
  {
    plot.curves[0].points.push_back({distance, exact});
    plot.curves[1].points.push_back({distance, midpoint});
    plot.curves[2].points.push_back({distance, fast});
  }
  return plot.ToSvg();
}

} // namespace otb::sar
