// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSicdGeometry_h
#define otbSARSicdGeometry_h

#include "otbSARSensorGeometry.h"
#include "otbSARXml.h"

namespace otb::sar
{

/** The projection of NGA's standard SICD, volume 3, for a monostatic image. Nothing for a grid that it does not cover.
 * Throws Error if the XML is not valid. */
std::optional<SensorGeometry> SicdGeometry(const Xml& sicd);

} // namespace otb::sar

#endif
