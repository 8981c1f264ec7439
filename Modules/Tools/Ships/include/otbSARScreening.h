// SPDX-License-Identifier: Apache-2.0
// The stages that test a candidate against the others of its swath, or against pixels far from it.
#ifndef otbSARScreening_h
#define otbSARScreening_h

#include "otbSARCandidate.h"
#include "otbSARProduct.h"
#include "otbSARShipScene.h"

namespace otb::sar
{

/** Sets aside what lies in the glow or on the cross of a far stronger object. */
void RejectSidelobes(const ShipScene& scene, std::vector<Candidate>& candidates);

/** In a picture of fine or unknown pixels, sets aside the round specks near a ship of twenty times their energy: by the
 * scale that the ship gives, they are buoys, poles or waves. */
void RejectSpecks(const ShipScene& scene, std::vector<Candidate>& candidates);

/** Parallel stripes in range are radio interference, and so is what lies among them and is no brighter. */
void RejectInterference(std::vector<Candidate>& candidates);

/** Sets aside what has a far stronger echo at the distance of an azimuth ambiguity, at sea or on land. Needs
 * Product::PlacesAmbiguities. */
void RejectAmbiguities(const ShipScene& scene, const Product& product, std::vector<Candidate>& candidates);

/** A patch of wind that is narrower than the ring passes the pixel test. Its speckle must stand as many dB above the
 * patch itself. */
void RejectClutter(double speckleThreshold, std::vector<Candidate>& candidates);

} // namespace otb::sar

#endif
