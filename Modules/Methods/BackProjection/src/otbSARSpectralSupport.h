// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSpectralSupport_h
#define otbSARSpectralSupport_h

#include "otbSARApertures.h"
#include "otbSARGroundGrid.h"
#include "otbSARWeighting.h"

namespace otb::sar
{

/** The spatial frequencies that one frame holds around a point, along the axes of the image. The frequency f of a pulse
 * gives f / c times the gradient of its path, in cycles a metre. */
class SpectralSupport
{
public:
  SpectralSupport(const Apertures& apertures, const GroundAxes& axes, const Vector3& point, int frame);

  /** The frequency of the middle pulse that lies at the centre of the support, in hertz. */
  double Carrier() const
  {
    return m_Carrier;
  }

  /** Of the box around the carrier that holds the support. Its inverse is the largest spacing without aliasing. */
  Point Extent() const;

  /** The half-power widths of a point's response, in metres. Infinite if it has none. */
  Point Resolution(const Taper& taper) const;

private:
  struct Line
  {
    Point gradient;
    double frequency;
    double bandwidth;
  };

  double HalfPowerWidth(const Taper& taper, double Point::*axis) const;

  /** From one end of the aperture to the other. */
  std::vector<Line> m_Lines;
  double m_Carrier = 0;
};

} // namespace otb::sar

#endif
