// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARStitching_h
#define otbSARStitching_h

#include "otbSARTrail.h"

namespace otb::sar
{

// Each of these takes tidy trails, and leaves them so.

/** Joins the trails of one mover that a gap, a sudden turn or a stop has parted. */
void Stitch(std::vector<Trail>& trails);

/** Drops a trail that mostly follows the same mover as a longer one. */
void DropDoubles(std::vector<Trail>& trails);

} // namespace otb::sar

#endif
