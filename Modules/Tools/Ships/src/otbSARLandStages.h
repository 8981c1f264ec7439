// SPDX-License-Identifier: Apache-2.0
// The steps of Land. All matrices have the cells of the overview, and flags are 0 or 255.
#ifndef otbSARLandStages_h
#define otbSARLandStages_h

#include "otbSARMatrices.h"
#include "otbSAROverview.h"
#include "otbSARShipScale.h"

namespace otb::sar
{

struct LandEvidence
{
  LandEvidence(const Overview& source, const GroundModel& ground, const Threads& workers);

  /** So many units, in cells along each axis. */
  cv::Size RadiiOf(double units, int atLeast) const;

  const Overview& overview;
  ShipScale scale;
  Threads threads;
  cv::Mat1b known;
  /** In dB: the level of each cell with its neighbours, and how far cells differ from their neighbours there. */
  cv::Mat1f level;
  cv::Mat1f roughness;
};

/** The world coastline's land. Empty if the coastline cannot be read. */
cv::Mat1b CoastlineOn(const Overview& overview, const GroundModel& ground);

struct Coast
{
  cv::Mat1b land;
  /** See Land::IsDoubtful. */
  cv::Mat1b doubtful;
};

/** Moves a coastline to where the image has the shore. */
Coast CorrectedCoast(const cv::Mat1b& coastline, const LandEvidence& evidence);

/** Areas outside `land` that are bright, rough, and too large for a ship or a part of one. `shortest` is in units. */
cv::Mat1b LandInImage(const cv::Mat1b& land, const LandEvidence& evidence, double shortest, bool countsBorder);

/** The cells of the shore that outshine the land behind them, as a moored ship does. */
cv::Mat1b Berths(const cv::Mat1b& land, const LandEvidence& evidence);

} // namespace otb::sar

#endif
