// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSwathSearch_h
#define otbSARSwathSearch_h

#include "otbSARCandidate.h"
#include "otbSARDetectorRun.h"
#include "otbSARPolarisationOptions.h"
#include "otbSARShipScene.h"
#include "otbSARSeeds.h"

namespace otb::sar
{

/** The search of one swath: finds its land, and sets up its detector. */
class SwathSearch
{
public:
  /** The scene must outlive it. Streams the image once. */
  SwathSearch(const RunContext& context, InputScene& scene, const DetectorMaker& makeDetector);

  /** Null if the swath is all land. */
  const CFARImageFilter::Pointer& Detector() const
  {
    return m_Detector;
  }

  /** Runs the detector to the rasters that name a file, and returns the candidates. `report` may be null. */
  std::vector<Candidate> Run(OutputFiles& files, DetectionReport* report);

  const PixelCounts& Counts() const
  {
    return m_Counts;
  }

  const std::shared_ptr<Land>& GetLand() const
  {
    return m_Ships.land;
  }

private:
  void Screen(std::vector<Candidate>& candidates) const;
  void Calibrate(std::vector<Candidate>& candidates) const;

  RunContext m_Context;
  InputScene& m_Scene;
  ShipScene m_Ships;
  ShipRules m_Rules;
  std::optional<BrightPatches> m_Patches;
  CFARImageFilter::Pointer m_Detector;
  PixelCounts m_Counts;
};

} // namespace otb::sar

#endif
