// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSeaOptions_h
#define otbSARSeaOptions_h

#include "otbSARObjectWriter.h"
#include "otbSARRunLog.h"
#include "otbSARSimulationOptions.h"

namespace otb::sar
{

/** What the options of -scene sea make. */
struct SeaScene
{
  /** A ship's hull and its area in pixels; and its scr_db and rcs_db. */
  std::pair<Measurement, Index> BoxOf(Index ship) const;
  std::vector<FieldValue> ValuesOf(Index ship) const;

  /** Under an annotation, only its size counts. */
  SimulatedGrid grid;
  GroundModel ground;
  std::shared_ptr<const SeaModel> model;
  /** These three are those of the annotation, if there is one. */
  std::optional<GDALDataType> type{};
  std::optional<double> sigmaNought{};
  std::vector<std::string> files{};
};

SeaScene MakeSeaScene(const Options& options, const SimulationOptions& simulation, RunLog& log);

} // namespace otb::sar

#endif
