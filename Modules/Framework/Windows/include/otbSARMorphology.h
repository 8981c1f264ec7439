// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMorphology_h
#define otbSARMorphology_h

#include "otbSARPlane.h"

#include <cstdint>

namespace otb::sar
{

/** Opens a detection mask in place: a detection stays if it is part of a solid square of side 2 radius + 1.
 * No-data stays as it is. Pixels within 2 radius of a cut through the image are not reliable. */
void OpenDetections(const PlaneView<std::uint8_t>& mask, Index radius);

/** Sets to 1 every pixel within `radius` of a non-zero one, and the others to 0. The distance is Euclidean, and the
 * cost does not depend on it. Pixels within `radius` of a cut through the image are not reliable. */
void GrowByDisc(const PlaneView<std::uint8_t>& flags, Index radius);

} // namespace otb::sar

#endif
