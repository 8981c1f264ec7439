// SPDX-License-Identifier: Apache-2.0
#include "otbSARSignature.h"

#include "otbSARError.h"

#include <cpl_time.h>

#include <cmath>

namespace otb::sar
{

void SetTimes(const Product& product, const GroundModel& ground, std::vector<Candidate>& candidates)
{
  if (!product.acquisition)
  {
    return;
  }
  for (Candidate& candidate : candidates)
  {
    const double row = candidate.hull.centroid.y;
    candidate.time =
        product.acquisition->firstTime + (ground.GetBursts().GroundRowOf(row) - 0.5) * product.acquisition->rowInterval;
  }
}

void SetCrossSections(std::size_t polarisation, std::size_t field, const LookupGrid& calibration,
                      const GroundModel& ground, std::vector<Candidate>& candidates)
{
  for (Candidate& candidate : candidates)
  {
    const Point pixel = candidate.hull.centroid;
    const double squareMetres =
        candidate.powers[polarisation] / std::pow(calibration(pixel), 2) * std::abs(ground.AxesAt(pixel).Area());
    candidate.crossSections.at(field) = squareMetres > 0 ? 10 * std::log10(squareMetres) : Candidate::Unknown;
  }
}

std::string UtcText(double seconds)
{
  if (!(seconds >= 0 && seconds < 1e11))
  {
    return "";
  }
  const auto milliseconds = std::llround(seconds * 1000);
  std::tm parts{};
  CPLUnixTimeToYMDHMS(milliseconds / 1000, &parts);
  return Text(std::put_time(&parts, "%Y-%m-%dT%H:%M:%S"), ".", std::setfill('0'), std::setw(3), milliseconds % 1000,
              "Z");
}

} // namespace otb::sar
