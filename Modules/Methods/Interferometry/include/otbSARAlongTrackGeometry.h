// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAlongTrackGeometry_h
#define otbSARAlongTrackGeometry_h

#include <cmath>

namespace otb::sar
{

/** Turns the phase of fore times the conjugate of aft into motion. An echo's phase is taken to be -4 pi range /
 * wavelength. Lengths are in metres, and speeds in metres a second. */
struct AlongTrackGeometry
{
  double wavelength;
  /** Between the two-way phase centres: half the distance between the antennas, if only one of them transmits.
   * Negative if the channels are swapped. */
  double baseline;
  double platformSpeed;

  /** Along the line of sight, and positive away from the radar. */
  double RadialVelocity(double phase) const
  {
    return phase * wavelength * platformSpeed / (4 * M_PI * baseline);
  }

  /** Velocities that differ by this give the same phase. */
  double AmbiguityInterval() const
  {
    return wavelength * platformSpeed / (2 * std::abs(baseline));
  }

  /** From where a mover shows to where it is, positive in the direction of flight. */
  double AzimuthShift(double phase, double slantRange) const
  {
    return RadialVelocity(phase) * slantRange / platformSpeed;
  }
};

} // namespace otb::sar

#endif
