// SPDX-License-Identifier: Apache-2.0
// The part of Scorecard that gives its figures.
#include "otbSARError.h"
#include "otbSARPlot.h"
#include "otbSARScorecard.h"

namespace otb::sar
{
namespace
{

double Ratio(Index part, Index whole)
{
  return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : std::numeric_limits<double>::quiet_NaN();
}

std::string Known(double value, const char* otherwise = "")
{
  return std::isnan(value) ? otherwise : Text(value);
}

} // namespace

double Scorecard::Row::Recall() const
{
  return Ratio(hits, targets);
}

double Scorecard::Row::Precision() const
{
  return Ratio(hits, hits + falseObjects);
}

double Scorecard::Row::F1() const
{
  return Ratio(2 * hits, targets + hits + falseObjects);
}

double Scorecard::Row::FalseDensity() const
{
  return static_cast<double>(falseObjects) / area;
}

Findings Scorecard::Describe() const
{
  const Row& row = m_Result;
  Findings findings = m_Findings;
  findings.notes.push_back(Text(row.hits, " of ", row.targets, " targets are found, with ", row.falseObjects,
                                " false objects. Pd (recall) ", Known(row.Recall(), "undefined"), ", precision ",
                                Known(row.Precision(), "undefined"), ", F1 ", Known(row.F1(), "undefined"), "."));
  findings.notes.push_back(
      std::isnan(row.area)
          ? "The area is not known. For false objects per km2, give -area, or -image and its -pixelsize."
          : Text(row.FalseDensity(), " false objects per km2, over ", row.area, " km2."));
  if (row.hits == 0 && row.targets > 0 && row.falseObjects > 0)
  {
    findings.warnings.emplace_back(
        "No detection lies near any target. Check that both use the same coordinates, and -tolerance.");
  }
  if (std::all_of(m_Curve.begin(), m_Curve.end(), [](const Row& each) { return each.hits + each.falseObjects == 0; }))
  {
    findings.warnings.emplace_back("There is no detection at any threshold. Check that -in is a detector's output.");
  }
  return findings;
}

std::string Scorecard::ToCsv() const
{
  std::string text = "score,targets,hits,false_objects,pd,false_per_km2,precision,recall,f1\n";
  for (const Row& row : m_Curve)
  {
    text += Text(Known(row.score), ",", row.targets, ",", row.hits, ",", row.falseObjects, ",", Known(row.Recall()),
                 ",", Known(row.FalseDensity()), ",", Known(row.Precision()), ",", Known(row.Recall()), ",",
                 Known(row.F1()), "\n");
  }
  return text;
}

std::string Scorecard::ToSvg() const
{
  const bool hasArea = !std::isnan(m_Result.area);
  const auto pointOf = [&](const Row& row) {
    return std::array{hasArea ? row.FalseDensity() : static_cast<double>(row.falseObjects), row.Recall()};
  };
  // Far more false objects than targets are of no interest.
  const auto most = static_cast<double>(std::max({m_Result.targets, 2 * m_Result.falseObjects, Index{5}}));
  Plot plot;
  plot.title = "Receiver operating characteristic";
  plot.across = {hasArea ? "False objects per km²" : "False objects", 0, most / (hasArea ? m_Result.area : 1)};
  plot.up = {"Pd", 0, 1};
  plot.curves = {{"As the threshold falls", {{0, 0}}}, {"The result", {pointOf(m_Result)}, /*isDots=*/true}};
  std::transform(m_Curve.begin(), m_Curve.end(), std::back_inserter(plot.curves[0].points), pointOf);
  return plot.ToSvg();
}

} // namespace otb::sar
