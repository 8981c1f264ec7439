// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPieceRules_h
#define otbSARPieceRules_h

#include "otbSARCandidate.h"
#include "otbSARPieces.h"

namespace otb::sar
{

/** Whether a piece that no pixel test has found is an object all the same. See BrightPatches. */
bool StandsByItself(const Piece& piece, const Chip& chip, const ShipScale& scale, int guard);

/** Why a piece is no ship, from the chip alone. Interference is told from other lines later. */
Reason ReasonFor(const Piece& piece, const Measurement& hull, const Segmentation& segments, const Chip& chip,
                 const ShipScene& scene);

/** Whether a candidate is a line or a faint dash on open water, within 20 degrees of the axis of range. */
bool IsStripe(const Piece& piece, const Glow& glow, const Candidate& candidate, Axis range);

} // namespace otb::sar

#endif
