// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGeometries_h
#define otbSARGeometries_h

// One SensorGeometry for each kind of georeferencing. Its mappings are empty if that gives no place on Earth.
#include "otbSARGroundModel.h"

namespace otb::sar
{

/** Takes ownership of a GDAL transformer from pixels. */
SensorGeometry TransformerGeometry(std::string name, void* transformer);

SensorGeometry RpcGeometry(const std::vector<std::string>& rpc);

/** A thin-plate spline on a plane that touches the scene. Where the heights of the points vary, they tell how height
 * moves a pixel on the ground. */
SensorGeometry ControlPointGeometry(const Georeferencing& georeferencing, const Bursts& bursts, Findings& findings);

/** Control points with a row at the start of each burst, and one at the end of the last, tell how the bursts overlap.
 */
Bursts BurstsOfControlPoints(const Georeferencing& georeferencing);

bool HasUsableSensorModel(const Georeferencing& georeferencing);

/** Both need HasUsableSensorModel. The first solves for any height from the model's orbit, where the rows are times and
 * the columns are known; it also gives the bursts. The second is OTB's own solution. */
SensorGeometry OrbitGeometryOfSensor(const Georeferencing& georeferencing, Bursts& bursts);
SensorGeometry OtbGeometryOfSensor(const Georeferencing& georeferencing);

} // namespace otb::sar

#endif
