// SPDX-License-Identifier: Apache-2.0
// What a product adds to a candidate, for matching it with other records.
#ifndef otbSARSignature_h
#define otbSARSignature_h

#include "otbSARCandidate.h"
#include "otbSARProduct.h"

namespace otb::sar
{

/** Gives candidates their time, if the product has the times of its rows. */
void SetTimes(const Product& product, const GroundModel& ground, std::vector<Candidate>& candidates);

/** Sets one of the radar cross-sections: the summed sigma nought above the sea's, times the ground area of a pixel.
 * `calibration` gives the amplitude at which this polarisation has a sigma nought of 1. */
void SetCrossSections(std::size_t polarisation, std::size_t field, const LookupGrid& calibration,
                      const GroundModel& ground, std::vector<Candidate>& candidates);

/** As in 2022-10-26T20:51:27.166Z. Empty for NaN. */
std::string UtcText(double seconds);

} // namespace otb::sar

#endif
