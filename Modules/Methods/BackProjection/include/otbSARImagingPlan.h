// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARImagingPlan_h
#define otbSARImagingPlan_h

#include "otbSARApertures.h"
#include "otbSARGroundGrid.h"
#include "otbSARImagingRecord.h"
#include "otbSARWeighting.h"

namespace otb::sar
{

/** All that is settled before the first echo is summed: the grid, the apertures, and each frame's carrier.
 *
 * The rows of the image follow each other along azimuth, in the order of time, and its columns along ground range. */
class ImagingPlan
{
public:
  /** Throws Error. */
  ImagingPlan(const PhaseHistory& history, const ImagingSettings& settings);

  const Apertures& GetApertures() const
  {
    return m_Apertures;
  }
  const Taper& GetTaper() const
  {
    return m_Taper;
  }
  const GroundGrid& Grid() const
  {
    return m_Grid;
  }
  const Vector3& Centre() const
  {
    return m_Axes.centre;
  }
  const ImagingRecord& Record() const
  {
    return m_Record;
  }
  const Findings& GetFindings() const
  {
    return m_Findings;
  }

  /** In cycles. A frame is at baseband once this phase is taken off it. */
  const SmoothField<double>& CarrierOf(int frame) const
  {
    return m_Carriers[frame];
  }

  /** Whether a frame can show a point, whose whole aperture is given. */
  bool Shows(const Vector3& point, TimeSpan whole, int frame) const;

private:
  GroundGrid LayGrid(const ImagingSettings& settings);
  // These three are at the centre, and the first is of the middle frame.
  Point Resolution() const;
  std::array<double, 2> Ambiguities() const;
  double DelayPerMetre() const;
  void Narrow(Point resolution);
  Point DefaultSize() const;
  Point CoarsestSpacing(Point size) const;
  SmoothField<double> Carrier(int frame) const;
  void MakeRecord(bool hasTimes);
  void CheckCoverage(bool isChosen);
  void RequireEnoughEchoes() const;

  Findings m_Findings;
  ImagingRecord m_Record;
  Apertures m_Apertures;
  Taper m_Taper;
  GroundAxes m_Axes;
  GroundGrid m_Grid;
  std::vector<SmoothField<double>> m_Carriers;
};

/** What is to be said of the second channel of a pair. Throws Error unless the two share their grid and carrier. */
Findings CheckPair(const ImagingPlan& first, const ImagingPlan& second);

} // namespace otb::sar

#endif
